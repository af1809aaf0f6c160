//! Checks by computing with polynomials over the integers.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use rustydl_logic::{Op, Term, TermMap, Ty, work};

use super::Literal;
use crate::context::{Checked, require, require_proper};

/// Derives `p >= 0` for a polynomial `p`, in which every integer term other than a literal, `+`,
/// `-` or `*` is a variable. Numbers name earlier bounds, or literals of the clause.
#[derive(Clone, PartialEq, Debug)]
pub enum Bound {
    /// The negation of a literal that compares: `a <= b` gives `b - a`, and `a < b` gives `b - a - 1`.
    Comparison(u32),
    /// For a literal `!(a = b)`: `(a - b) * factor`.
    Equation(u32, Term),
    /// With weights that are not negative.
    Sum(Vec<(BigInt, u32)>),
    Product(u32, u32),
    Square(Term),
    /// Divides by the greatest common divisor of the variables' coefficients, rounding down.
    Round(u32),
}

/// Keeps a short certificate from filling the memory.
const MAX_PRODUCT: usize = 1 << 16;

/// From sorted lists of variables to coefficients other than zero.
#[derive(Clone, Default)]
struct Polynomial(BTreeMap<Vec<u32>, BigInt>);

impl Polynomial {
    fn constant(value: BigInt) -> Polynomial {
        let mut polynomial = Polynomial::default();
        polynomial.add_monomial(Vec::new(), value);
        polynomial
    }

    fn add_monomial(&mut self, variables: Vec<u32>, coefficient: BigInt) {
        work::tick(16 + variables.len() as u64 + coefficient.bits() / 16);
        let sum = self.0.remove(&variables).unwrap_or_default() + coefficient;
        if !sum.is_zero() {
            self.0.insert(variables, sum);
        }
    }

    fn plus(mut self, weight: &BigInt, other: &Polynomial) -> Polynomial {
        for (variables, coefficient) in &other.0 {
            self.add_monomial(variables.clone(), weight * coefficient);
        }
        self
    }

    fn times(&self, other: &Polynomial) -> Checked<Polynomial> {
        let weight = |polynomial: &Polynomial| -> usize {
            let monomials = polynomial.0.iter();
            monomials.map(|(variables, c)| 1 + variables.len() + c.bits() as usize / 64).sum()
        };
        require(weight(self) * weight(other) <= MAX_PRODUCT, "a product is too large")?;
        let mut product = Polynomial::default();
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                let mut variables = [left.as_slice(), right].concat();
                variables.sort_unstable();
                product.add_monomial(variables, a * b);
            }
        }
        Ok(product)
    }

    fn rounded(&self) -> Polynomial {
        let coefficients = self.0.iter().filter(|(variables, _)| !variables.is_empty());
        let divisor = coefficients.fold(BigInt::ZERO, |gcd, (_, c)| gcd.gcd(c)).max(BigInt::one());
        let mut rounded = Polynomial::default();
        for (variables, coefficient) in &self.0 {
            rounded.add_monomial(variables.clone(), coefficient.div_floor(&divisor));
        }
        rounded
    }

    fn is_negative_constant(&self) -> bool {
        self.0.len() == 1 && self.0.get([].as_slice()).is_some_and(BigInt::is_negative)
    }
}

/// The polynomials of the terms seen so far.
#[derive(Default)]
pub(super) struct Polynomials(TermMap<Rc<Polynomial>>);

impl Polynomials {
    fn of(&mut self, term: Term) -> Checked<Rc<Polynomial>> {
        if let Some(known) = self.0.get(&term) {
            return Ok(known.clone());
        }
        require(require_proper(term)?.sort() == Ty::integer(), "expected an integer")?;
        let polynomial = Rc::new(match term.view() {
            (Op::Int(value), _) => Polynomial::constant((*value).clone()),
            (Op::Add, &[a, b]) => (*self.of(a)?).clone().plus(&BigInt::one(), &*self.of(b)?),
            (Op::Sub, &[a, b]) => self.difference(a, b)?,
            (Op::Neg, &[a]) => self.difference(Term::int(0), a)?,
            (Op::Mul, &[a, b]) => self.of(a)?.times(&*self.of(b)?)?,
            // The table only grows, so its size is a new number.
            _ => Polynomial([(vec![self.0.len() as u32], BigInt::one())].into()),
        });
        self.0.insert(term, polynomial.clone());
        Ok(polynomial)
    }

    fn difference(&mut self, a: Term, b: Term) -> Checked<Polynomial> {
        Ok((*self.of(a)?).clone().plus(&-BigInt::one(), &*self.of(b)?))
    }

    fn comparison(&mut self, literal: Literal) -> Checked<Polynomial> {
        let (low, high, strict) = match literal.atom.view() {
            (Op::Lt, &[a, b]) | (Op::Gt, &[b, a]) => (a, b, true),
            (Op::Le, &[a, b]) | (Op::Ge, &[b, a]) => (a, b, false),
            _ => return Err("the literal is no comparison".into()),
        };
        let (low, high, strict) =
            if literal.positive { (low, high, strict) } else { (high, low, !strict) };
        let mut gap = self.difference(high, low)?;
        gap.add_monomial(Vec::new(), -BigInt::from(strict));
        Ok(gap)
    }

    pub(super) fn check(&mut self, clause: &[Literal], bounds: &[Bound]) -> Checked<()> {
        let assumed = |index: &u32| {
            clause.get(*index as usize).map(|literal| literal.negated()).ok_or("no such literal")
        };
        let mut derived: Vec<Polynomial> = Vec::with_capacity(bounds.len());
        for bound in bounds {
            let earlier = |index: &u32| derived.get(*index as usize).ok_or("no such bound");
            let next = match bound {
                Bound::Comparison(index) => self.comparison(assumed(index)?)?,
                Bound::Equation(index, factor) => {
                    let Literal { atom, positive } = assumed(index)?;
                    require(positive && atom.op() == Op::Eq, "the literal gives no equation")?;
                    self.difference(atom.args()[0], atom.args()[1])?.times(&*self.of(*factor)?)?
                }
                Bound::Sum(parts) => {
                    let mut sum = Polynomial::default();
                    for (weight, index) in parts {
                        require(!weight.is_negative(), "a weight is negative")?;
                        sum = sum.plus(weight, earlier(index)?);
                    }
                    sum
                }
                Bound::Product(a, b) => earlier(a)?.times(earlier(b)?)?,
                Bound::Square(term) => self.of(*term)?.times(&*self.of(*term)?)?,
                Bound::Round(index) => earlier(index)?.rounded(),
            };
            derived.push(next);
        }
        require(derived.last().is_some_and(Polynomial::is_negative_constant), "no bound is false")
    }
}
