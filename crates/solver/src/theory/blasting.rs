//! Bit-blasting, for what the arithmetic of bit operations leaves open.
//!
//! The axioms speak of digits, carries and comparisons of low parts, all of the form
//! `mod(.., pow(2, k)) ..` for a literal `k`. The search treats these as plain propositions.

use rustc_hash::FxHashSet;
use rustydl_kernel::Inference;
use rustydl_logic::{BigInt, Op, Term, Ty};

use super::bits::is_bitwise;
use super::{Task, Tasks};
use crate::egraph::Node;
use crate::int::Int;
use crate::quantifier::STEP;
use crate::sat::Lit;
use crate::search::Search;
use crate::search::agenda::Owner;
use crate::search::terms::is_polynomial;

const MAX_WIDTH: u64 = 260;

enum BitAtom {
    /// Digit `k` of the term is one.
    Digit(Term),
    /// Adding, or subtracting, the low `k` digits of two terms carries.
    Carry(Term, Term),
    /// The low `k` digits of the first term are less than, or the same as, those of the second.
    Less(Term, Term),
    Same(Term, Term),
}

/// `n` if the term is `pow(2, n)`.
pub(super) fn shift(power: Term) -> Option<Term> {
    let (Op::Pow, &[base, exponent]) = power.view() else { return None };
    (u32::try_from(base.as_int()?) == Ok(2)).then_some(exponent)
}

fn exponent(power: Term) -> Option<u32> {
    u32::try_from(shift(power)?.as_int()?).ok()
}

fn low_part(term: Term) -> Option<(Term, u32)> {
    let (Op::Mod, &[value, power]) = term.view() else { return None };
    Some((value, exponent(power)?))
}

fn recognise(formula: Term) -> Option<(BitAtom, u32)> {
    let both = |a: Term, b: Term| {
        low_part(a).zip(low_part(b)).filter(|(a, b)| a.1 == b.1).map(|(a, b)| (a.0, b.0, a.1))
    };
    match formula.view() {
        (Op::Lt, &[a, b]) => both(a, b).map(|(a, b, k)| (BitAtom::Less(a, b), k)),
        (Op::Eq, &[a, b]) => both(a, b).map(|(a, b, k)| (BitAtom::Same(a, b), k)),
        (Op::Le, &[power, sum]) if sum.op() == Op::Add => both(sum.args()[0], sum.args()[1])
            .filter(|(.., k)| exponent(power) == Some(*k))
            .map(|(a, b, k)| (BitAtom::Carry(a, b), k)),
        _ => {
            let (value, place) = digit_test(formula)?;
            Some((BitAtom::Digit(value), u32::try_from(place.as_int()?).ok()?))
        }
    }
}

/// The value and the place, if the formula says that this digit is one.
pub(super) fn digit_test(formula: Term) -> Option<(Term, Term)> {
    let (Op::Le, &[power, low]) = formula.view() else { return None };
    let (Op::Mod, &[value, double]) = low.view() else { return None };
    let is_double = matches!(double.view(), (Op::Add, &[a, b]) if a == power && b == power);
    Some((value, shift(power).filter(|_| is_double)?))
}

pub fn is_bit_atom(formula: Term) -> bool {
    recognise(formula).is_some() || digit_test(formula).is_some()
}

/// `k` if the term is the literal `2^k`.
fn logarithm(term: Term) -> Option<u32> {
    let number = term.as_int().filter(|number| **number > BigInt::ZERO)?;
    (number.trailing_zeros() == Some(number.bits() - 1)).then(|| number.bits() as u32 - 1)
}

/// A term that computes a literal which is not negative, and shows its digits.
fn by_operators(number: &BigInt) -> Option<Term> {
    let Some(lowest) = number.trailing_zeros() else {
        return Some(Term::new(Op::Mod, &[Term::int(0), Term::int(1)]));
    };
    let power = BigInt::from(1) << lowest;
    (*number > BigInt::ZERO).then(|| match *number == power {
        true => Term::new(Op::Pow, &[Term::int(2), Term::int(lowest)]),
        false => Term::new(Op::BitOr, &[Term::int(number - &power), Term::int(power)]),
    })
}

fn is_comparison(formula: Term) -> bool {
    matches!(formula.view(), (Op::Eq | Op::Lt | Op::Le | Op::Gt | Op::Ge, [a, _]) if a.sort() == Ty::integer())
}

impl Search<'_> {
    /// Proposes to blast the comparisons that are tied to the given bit operations, unless they
    /// only restate what blasting knows.
    pub(super) fn blasting_tasks(&mut self, wrong: &[Node], tasks: &mut Tasks) {
        let mut leaves = FxHashSet::default();
        wrong.iter().for_each(|node| leaves.extend(parts(self.term(*node)).0));
        let is_original = |lit: &Lit| {
            is_comparison(self.atom(*lit).term)
                && !self.theories.derived.contains(&lit.var())
                && !is_bit_atom(self.atom(*lit).term)
        };
        let mut open: Vec<_> = self
            .agenda
            .needed_lits
            .iter()
            .copied()
            .filter(is_original)
            .map(|lit| (lit, parts(self.atom(lit).term)))
            .collect();
        self.work += 20 * open.len() as u64;
        let (mut chosen, mut digits) = (Vec::new(), 0);
        loop {
            let before = chosen.len();
            open.retain(|(lit, (own, own_digits))| {
                let is_tied = own.iter().any(|leaf| leaves.contains(leaf));
                if is_tied {
                    leaves.extend(own.iter().copied());
                    digits = digits.max(*own_digits);
                    chosen.push(Lit::positive(lit.var()));
                }
                !is_tied
            });
            if chosen.len() == before {
                break;
            }
        }
        let width = (digits.max(8) + 2).min(MAX_WIDTH) as u32;
        tasks.extend(chosen.into_iter().map(|lit| (STEP, Task::Blast(lit, width))));
    }

    /// Ties a comparison to the comparison of the low digits, where both sides fit in them.
    pub(super) fn blast(&mut self, lit: Lit, width: u32) {
        let (name, a, b) = match self.atom(lit).term.view() {
            (Op::Eq, &[a, b]) => ("equalByDigits", a, b),
            (Op::Lt | Op::Ge, &[a, b]) | (Op::Gt | Op::Le, &[b, a]) => ("lessByDigits", a, b),
            _ => return,
        };
        let size = Term::int(BigInt::from(1) << width);
        self.theories.width = self.theories.width.max(width);
        self.deriving(|search| search.axiom(name, &[a, b, Term::int(width), size], Owner::Goal));
    }

    /// Runs `add`, and notes that the atoms it makes only spell out an operator.
    pub fn deriving<T>(&mut self, add: impl FnOnce(&mut Self) -> T) -> T {
        let first = self.atom_count();
        let result = add(self);
        self.theories.derived.extend((first..self.atom_count()).map(crate::sat::Var::new));
        result
    }

    pub(super) fn define_bit_atom(&mut self, formula: Term) {
        let Some((atom, k)) =
            recognise(formula).filter(|_| self.theories.defined_bits.insert(formula))
        else {
            return;
        };
        let (name, a, b) = match atom {
            BitAtom::Digit(value) => {
                return self.deriving(|search| search.define_digit(formula, value, Term::int(k)));
            }
            BitAtom::Carry(a, b) => ("carryStep", a, b),
            BitAtom::Less(a, b) => ("lessStep", a, b),
            BitAtom::Same(a, b) => ("sameStep", a, b),
        };
        self.deriving(|search| match k {
            0 => search.axiom("noDigits", &[a, b], Owner::Goal),
            _ => search.axiom(name, &[a, b, Term::int(k - 1), Term::int(k)], Owner::Goal),
        });
    }

    pub(super) fn define_digit(&mut self, formula: Term, value: Term, place: Term) {
        let known = place.as_int().and_then(|place| u32::try_from(place).ok());
        let width = self.theories.width;
        // The places that a shift may have brought here, which are literals if this one is.
        let sources = |op: Op, by: Term| -> Vec<Term> {
            match (known, by.as_int().and_then(|by| u32::try_from(by).ok()), op) {
                (Some(k), Some(by), Op::Sub) => vec![Term::int(k.saturating_sub(by))],
                (Some(k), None, Op::Sub) => (0..=k).map(Term::int).collect(),
                (Some(k), None, _) => (k..k + width).map(Term::int).collect(),
                _ => vec![Term::folded(op, &[place, by])],
            }
        };
        let mut cite =
            |name: &str, terms: &[Term]| self.axiom(name, &[terms, &[place]].concat(), Owner::Goal);
        match value.view() {
            (Op::BitAnd, operands) => cite("digitOfAnd", operands),
            (Op::BitOr, operands) => cite("digitOfOr", operands),
            (Op::BitXor, operands) => cite("digitOfXor", operands),
            (Op::Add, operands) if known.is_some() => cite("digitOfSum", operands),
            (Op::Sub, operands) if known.is_some() => cite("digitOfDifference", operands),
            (Op::Sub, &[ones, a]) => {
                let digits = ones.as_int().map_or(0, BigInt::bits);
                cite("digitOfComplement", &[ones, a, Term::int(digits)])
            }
            (Op::Neg, &[a]) => cite("digitOfEqual", &[value, Term::int(0).minus(a)]),
            (Op::Ite, &[_, a, b]) => {
                [a, b].into_iter().for_each(|branch| cite("digitOfEqual", &[value, branch]))
            }
            (Op::Wrap(_), _) => {
                if let Some(definition) = self.consult(&Inference::Definition(value)) {
                    self.axiom(
                        "digitOfEqual",
                        &[value, definition.atom.args()[1], place],
                        Owner::Goal,
                    );
                }
            }
            (Op::Int(_), _) if known.is_some() => {
                _ = self.assume(Inference::Fold(formula), Owner::Goal)
            }
            (Op::Int(number), _) => {
                if let Some(equal) = by_operators(number.data()) {
                    cite("digitOfEqual", &[value, equal]);
                    self.assume(Inference::Fold(equal), Owner::Goal);
                }
            }
            (Op::Pow, &[_, by]) if shift(value).is_some() => cite("digitOfPower", &[by]),
            (op @ (Op::Mul | Op::Div | Op::Mod), &[a, size])
                if let Some(by) = shift(size).or_else(|| logarithm(size).map(Term::int)) =>
            {
                let (name, back) = match op {
                    Op::Mul => ("digitOfShiftLeft", Op::Sub),
                    Op::Div => ("digitOfShiftRight", Op::Add),
                    _ => return cite("digitOfLowPart", &[a, size, by]),
                };
                sources(back, by).into_iter().for_each(|source| cite(name, &[a, size, by, source]))
            }
            (Op::Mul, &[a, b]) if a.as_int().is_some() && b.as_int().is_none() => {
                cite("digitOfEqual", &[value, b.times(a)])
            }
            (op, &[a, b]) => match (op, logarithm(b), b.as_int()) {
                (Op::RustDiv, Some(_), _) => {
                    cite("digitOfEqual", &[value, Term::new(Op::Div, &[a, b])])
                }
                (Op::RustRem, Some(_), _) => {
                    cite("digitOfEqual", &[value, Term::new(Op::Mod, &[a, b])])
                }
                (Op::Mul, None, Some(factor)) if *factor > BigInt::ZERO && known.is_some() => {
                    let top = BigInt::from(1) << (factor.bits() - 1);
                    cite(
                        "digitOfEqual",
                        &[value, a.times(Term::int(factor - &top)).plus(a.times(Term::int(top)))],
                    );
                }
                _ => {}
            },
            _ => {}
        }
    }
}

/// The terms below the integer operators, and the most digits that a literal or a type there has.
fn parts(formula: Term) -> (Vec<Term>, u64) {
    let (mut leaves, mut digits) = (Vec::new(), 0);
    formula.walk(|part| {
        let op = part.op();
        match op {
            Op::Int(number) => digits = digits.max(Int::from(number.data()).bits()),
            Op::Wrap(int) => digits = digits.max(u64::from(int.bits)),
            _ => {}
        }
        let is_operator = is_polynomial(op)
            || is_bitwise(op)
            || matches!(op, Op::Wrap(_) | Op::Div | Op::Mod | Op::RustDiv | Op::RustRem);
        if !is_operator && part.sort() == Ty::integer() {
            leaves.push(part);
        }
        is_operator || part == formula || op == Op::Ite
    });
    (leaves, digits)
}
