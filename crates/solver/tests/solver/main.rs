//! Goals as text. A proof counts only if the kernel accepts its certificate.

mod derivations;
mod goals;
mod lookups;
mod random;

use rustydl_kernel::{Checker, Options};
use rustydl_logic::{Sequent, Source, Term};
use rustydl_solver::{Limits, Outcome, Solver};
use rustydl_syntax::KeyFile;

const DECLARATIONS: &str = r"
    \functions {
        a -> int; b -> int; c -> int; d -> int; i -> int; j -> int; n -> int; f(int) -> int; g(int, int) -> int;
        s -> Seq<[int]>; t -> Seq<[int]>; u -> Seq<[int]>; total(Seq<[int]>) -> int;
        p -> bool; q -> bool; good(int) -> bool; rank(bool) -> int;
    }";

fn formula(text: &str) -> Term {
    let source = Source::new("test.key".into(), DECLARATIONS.into(), true);
    let file = KeyFile::read(source, &mut |_, _| Ok(None), &[]).unwrap();
    file.scope.formula(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The outcome, and the steps that it took.
fn solve(goal: &Sequent, steps: u64) -> (Outcome, u64) {
    let rules = rustydl_calculus::rules();
    let mut solver = Solver::new(rules, Options::default());
    let outcome = solver.solve(goal, &Limits::steps(steps));
    if let Outcome::Proved(certificate) = &outcome {
        let checked = Checker::new(rules, Options::default(), goal).clauses(certificate);
        checked
            .unwrap_or_else(|error| panic!("{goal}\nbad certificate: {error}\n{certificate:#?}"));
    }
    (outcome, solver.steps())
}

/// Each pair is a valid formula and a near miss.
fn decides(pairs: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (text, is_valid) in
        pairs.iter().flat_map(|(valid, invalid)| [(valid, true), (invalid, false)])
    {
        let (outcome, steps) = solve(&Sequent::new(&[], &[formula(text)]), Limits::THOROUGH);
        let verdict = match outcome {
            Outcome::Proved(_) => "proved".to_owned(),
            Outcome::Open { reason, .. } => format!("{reason:?}"),
        };
        println!("{steps:>9} {verdict:<16} {text}");
        if (verdict == "proved") != is_valid {
            wrong.push(format!("{text}: {verdict}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
