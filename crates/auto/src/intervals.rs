//! Estimates of the bounds of integer terms. They ignore the path, so each is only a guess.

use num_bigint::BigInt;
use rustydl_logic::{IntTy, Op, Sequent, Side, Term, TermMap, work};

/// How many of a goal's oldest and newest formulas are read: its precondition, and what just happened.
const WINDOW: usize = 32;

#[derive(Clone, PartialEq, Debug)]
pub(crate) struct Interval {
    pub low: BigInt,
    pub high: BigInt,
}

impl Interval {
    pub fn of_type(int: IntTy) -> Interval {
        Interval { low: int.min(), high: int.max() }
    }

    /// Far wider than any type, and so as good as unbounded.
    fn wide() -> Interval {
        let high: BigInt = BigInt::from(1) << 300;
        Interval { low: -&high, high }
    }

    fn spanning(values: impl IntoIterator<Item = BigInt>) -> Interval {
        let Interval { low: high, high: low } = Interval::wide();
        let widen = |it: Interval, value: BigInt| Interval {
            low: it.low.min(value.clone()),
            high: it.high.max(value),
        };
        values.into_iter().fold(Interval { low, high }, widen).meet(Interval::wide())
    }

    pub fn meet(self, other: Interval) -> Interval {
        Interval { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    pub fn join(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn combined(&self, other: &Interval, op: fn(&BigInt, &BigInt) -> BigInt) -> Interval {
        let with = |own| [op(own, &other.low), op(own, &other.high)];
        Interval::spanning([with(&self.low), with(&self.high)].into_iter().flatten())
    }

    pub fn formula(&self, value: Term) -> Term {
        let (low, high) = (Term::int(self.low.clone()), Term::int(self.high.clone()));
        Term::all([low.at_most(value), value.at_most(high)])
    }
}

#[derive(Default)]
pub(crate) struct Intervals(TermMap<Interval>);

impl Intervals {
    pub fn narrow(&mut self, term: Term, interval: Interval) {
        let known = self.0.remove(&term).unwrap_or_else(Interval::wide);
        self.0.insert(term, known.meet(interval));
    }

    pub fn estimate(&self, term: Term, goal: &Sequent) -> Interval {
        let mut reader = Reader { lasting: self, stated: Intervals::default() };
        let mut read: Vec<_> = goal.iter().take(WINDOW).collect();
        read.extend(goal.iter().rev().take(WINDOW).collect::<Vec<_>>().into_iter().rev());
        for (_, entry) in read.into_iter().filter(|it| it.1.side == Side::Antecedent) {
            reader.assume(entry.formula);
        }
        reader.bounds(term, &mut TermMap::default())
    }
}

struct Reader<'a> {
    lasting: &'a Intervals,
    stated: Intervals,
}

/// What stands for every element of the sequence that the term reads.
fn any_element(term: Term) -> Option<Term> {
    (term.op() == Op::Get).then(|| term.args()[0])
}

impl Reader<'_> {
    fn assume(&mut self, formula: Term) {
        match formula.view() {
            (Op::And | Op::Label(_) | Op::Forall(_), parts) => {
                parts.iter().for_each(|&part| self.assume(part));
            }
            (Op::Implies, &[_, claim]) if claim.loose() > 0 => self.assume(claim),
            (Op::Le, &[a, b]) | (Op::Ge, &[b, a]) => self.assume_gap(a, b, 0),
            (Op::Lt, &[a, b]) | (Op::Gt, &[b, a]) => self.assume_gap(a, b, 1),
            (Op::Eq, &[a, b]) if a.sort() == Term::int(0).sort() => {
                self.assume_gap(a, b, 0);
                self.assume_gap(b, a, 0);
            }
            _ => {}
        }
    }

    /// `smaller + gap <= larger`.
    fn assume_gap(&mut self, smaller: Term, larger: Term, gap: u8) {
        let done = &mut TermMap::default();
        let (low, high) =
            (self.bounds(smaller, done).low + gap, self.bounds(larger, done).high - gap);
        let key = |term: Term| any_element(term).filter(|_| term.loose() > 0).unwrap_or(term);
        self.stated.narrow(key(smaller), Interval { high, ..Interval::wide() });
        self.stated.narrow(key(larger), Interval { low, ..Interval::wide() });
    }

    fn bounds(&self, term: Term, done: &mut TermMap<Interval>) -> Interval {
        if let Some(found) = done.get(&term) {
            return found.clone();
        }
        work::tick(70);
        let mut of = |at: usize| self.bounds(term.args()[at], done);
        let is_positive = |term: Term| term.as_int().is_some_and(|it| *it > BigInt::ZERO);
        let computed = match term.view() {
            (Op::Int(_), _) => return Interval::spanning(term.as_int().cloned()),
            (Op::Add, _) => of(0).combined(&of(1), |a, b| a + b),
            (Op::Sub, _) => of(0).combined(&of(1), |a, b| a - b),
            (Op::Mul, _) => of(0).combined(&of(1), |a, b| a * b),
            (Op::Div | Op::RustDiv, &[_, divisor]) if is_positive(divisor) => {
                of(0).combined(&of(1), |a, b| a / b)
            }
            (Op::Mod | Op::RustRem, _) => {
                let high: BigInt = of(1).high - 1;
                let is_signed = term.op() == Op::RustRem && of(0).low < BigInt::ZERO;
                Interval { low: if is_signed { -&high } else { BigInt::ZERO }, high }
            }
            (Op::BitAnd, &[_, mask]) if is_positive(mask) => {
                Interval { low: BigInt::ZERO, ..of(1) }
            }
            (Op::Wrap(int), _) => Interval::of_type(int),
            (Op::Ite, _) => {
                let (a, b) = (of(1), of(2));
                Interval::spanning([a.low, a.high, b.low, b.high])
            }
            _ => Interval::wide(),
        };
        let keys = [Some(term), any_element(term)].into_iter().flatten();
        let known = keys.flat_map(|key| [self.lasting.0.get(&key), self.stated.0.get(&key)]);
        let bounds = known.flatten().cloned().fold(computed, Interval::meet);
        done.insert(term, bounds.clone());
        bounds
    }
}
