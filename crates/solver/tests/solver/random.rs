//! Random goals. The kernel checks each proof, each model must break its goal, and Z3, where it is
//! installed, must agree. `RUSTYDL_RANDOM_GOALS` sets how many goals of each kind there are.

use std::time::Duration;

use rustydl_kernel::Options;
use rustydl_logic::{Sequent, Term};
use rustydl_solver::smt::{Answer, External, Script};
use rustydl_solver::{Limits, Outcome, Stop};

use crate::{formula, solve};

#[derive(Clone, Copy, PartialEq, Debug)]
enum Kind {
    Linear,
    Functions,
    Sequences,
    Products,
    Quantifiers,
}

struct Generator {
    state: u64,
    kind: Kind,
    bound: usize,
}

impl Generator {
    fn below(&mut self, limit: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % limit
    }

    fn pick(&mut self, options: &[&str]) -> String {
        options[self.below(options.len())].to_owned()
    }

    fn sequence(&mut self, depth: u32) -> String {
        match self.below(if depth == 0 { 1 } else { 5 }) {
            0 | 1 => self.pick(&["s", "t"]),
            2 => format!("push({}, {})", self.sequence(depth - 1), self.number(0)),
            _ => format!(
                "set({}, {}, {})",
                self.sequence(depth - 1),
                self.number(0),
                self.number(depth - 1)
            ),
        }
    }

    fn number(&mut self, depth: u32) -> String {
        if depth == 0 {
            return match self.below(4) {
                0 => self.pick(&["0", "1", "2", "(-1)", "5"]),
                1 | 2 if self.bound > 0 => format!("x{}", self.below(self.bound)),
                _ => self.pick(&["a", "b", "c"]),
            };
        }
        let (a, b) = (self.number(depth - 1), self.number(depth - 1));
        match (self.below(8), self.kind) {
            (0, _) => a,
            (1, _) => format!("({a} {} {b})", self.pick(&["+", "-"])),
            (2, Kind::Functions) => format!("g({a}, {b})"),
            (3, Kind::Functions) => format!("rank({})", self.claim(depth - 1)),
            (4 | 5, Kind::Functions) | (2..=6, Kind::Quantifiers) => format!("f({a})"),
            (2..=5, Kind::Sequences) => format!("get({}, {a})", self.sequence(depth)),
            (6, Kind::Sequences) => format!("len({})", self.sequence(depth)),
            (2..=4, Kind::Products) => format!("({a} * {b})"),
            (2, _) => format!("({} * {a} + {b})", self.pick(&["2", "3", "(-7)", "256"])),
            (3 | 5, _) => format!(
                "{}({a}, {})",
                self.pick(&["div", "mod", "rdiv", "rmod"]),
                self.pick(&["2", "3", "(-4)", "10"])
            ),
            (4, _) => format!("{}({a} - {b})", self.pick(&["wrap_u8", "wrap_i8", "wrap_u64"])),
            _ => format!(r"(\if ({}) \then ({a}) \else ({b}))", self.claim(0)),
        }
    }

    fn claim(&mut self, depth: u32) -> String {
        match (self.below(if depth == 0 { 4 } else { 10 }), self.kind) {
            (0, Kind::Functions) => self.pick(&["p", "q", "good(a)", "good(b + 1)", "true"]),
            (0, Kind::Sequences) => format!("({} = {})", self.sequence(depth), self.sequence(1)),
            (0..=3, _) => {
                let depth = depth.min(1) + u32::from(self.below(2) == 0);
                format!(
                    "({} {} {})",
                    self.number(depth),
                    self.pick(&["=", "=", "<", "<=", ">="]),
                    self.number(depth / 2)
                )
            }
            (4, _) => format!("(!{})", self.claim(depth - 1)),
            (5..=7, Kind::Quantifiers) => {
                self.bound += 1;
                let body = self.claim(depth - 1);
                self.bound -= 1;
                format!(
                    r"(\{} int x{}; {body})",
                    self.pick(&["forall", "forall", "exists"]),
                    self.bound
                )
            }
            _ => format!(
                "({} {} {})",
                self.claim(depth - 1),
                self.pick(&["&", "&", "|", "->", "<->"]),
                self.claim(depth - 1)
            ),
        }
    }
}

/// `least_share` is the percentage of the goals that Z3 proves which this solver must prove too.
fn campaign(kind: Kind, least_share: usize) {
    let count = std::env::var("RUSTYDL_RANDOM_GOALS").map_or(40, |count| count.parse().unwrap());
    let has_z3 = External::Z3.probe().is_ok();
    let (mut proved, mut proved_by_z3, mut missed) = (0, 0, 0);
    for seed in 0..count {
        let mut generator = Generator { state: seed, kind, bound: 0 };
        let assumptions: Vec<String> =
            (0..3 + generator.below(5)).map(|_| generator.claim(2)).collect();
        let text = format!("{} -> {}", assumptions.join(" & "), generator.claim(2));
        let claim = formula(&text);
        let goal = Sequent::new(&[], &[claim]);
        let script =
            Script::new(rustydl_calculus::rules(), Options::default(), &goal, &Limits::steps(0));
        let answer = has_z3.then(|| {
            External::Z3.ask(&script.text, Duration::from_millis(300), &|| false).unwrap()
        });
        proved_by_z3 += usize::from(answer == Some(Answer::Valid));
        match solve(&goal, 1_000_000).0 {
            Outcome::Proved(_) => {
                assert_ne!(answer, Some(Answer::Satisfiable), "{text}");
                proved += 1;
            }
            Outcome::Open { model, reason } => {
                if reason == Stop::NoContradiction && kind != Kind::Quantifiers {
                    assert_ne!(model.value(claim), Some(Term::bool(true)), "{text}");
                }
                if answer == Some(Answer::Valid) {
                    println!("missed ({reason:?}): {text}");
                    missed += 1;
                }
            }
        }
    }
    println!(
        "{kind:?}: {count} goals, {proved} proved, {proved_by_z3} proved by Z3, {missed} by Z3 alone"
    );
    assert!(proved > 0 && missed * 100 <= proved_by_z3 * (100 - least_share));
}

#[test]
fn linear() {
    campaign(Kind::Linear, 99);
}

#[test]
fn functions() {
    campaign(Kind::Functions, 99);
}

#[test]
fn sequences() {
    campaign(Kind::Sequences, 99);
}

#[test]
fn products() {
    campaign(Kind::Products, 90);
}

#[test]
fn quantifiers() {
    campaign(Kind::Quantifiers, 85);
}
