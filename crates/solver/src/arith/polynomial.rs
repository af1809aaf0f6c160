//! Polynomials over the plain unknowns. Their monomials need no unknowns of their own.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::Arith;
use super::linear::{Affine, Unknown};
use crate::int::Int;

/// Ordered by degree first, in a way that multiplication respects.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial {
    degree: usize,
    factors: Vec<Unknown>,
}

impl Monomial {
    fn new(mut factors: Vec<Unknown>) -> Monomial {
        factors.sort_unstable();
        Monomial { degree: factors.len(), factors }
    }

    pub fn factors(&self) -> &[Unknown] {
        &self.factors
    }

    pub fn over(&self, divisor: &Monomial) -> Option<Monomial> {
        without(&self.factors, &divisor.factors).map(Monomial::new)
    }
}

/// The factors without one occurrence of each of `part`, if they are all there.
pub fn without(factors: &[Unknown], part: &[Unknown]) -> Option<Vec<Unknown>> {
    if !part.iter().all(|factor| factors.contains(factor)) {
        return None;
    }
    let mut rest = factors.to_vec();
    for factor in part {
        rest.remove(rest.iter().position(|other| other == factor)?);
    }
    Some(rest)
}

/// Without zero coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(BTreeMap<Monomial, Int>);

impl Polynomial {
    pub fn constant(value: Int) -> Polynomial {
        [(Monomial::default(), value)].into_iter().collect()
    }

    /// From the least monomial to the greatest.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &Int)> {
        self.0.iter()
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn coefficient(&self, monomial: &Monomial) -> Option<&Int> {
        self.0.get(monomial)
    }

    pub fn take_constant(&mut self) -> Int {
        self.0.remove(&Monomial::default()).unwrap_or(Int::ZERO)
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: Int) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if coefficient.is_zero() => {}
            Entry::Vacant(slot) => _ = slot.insert(coefficient),
            Entry::Occupied(mut slot) => {
                *slot.get_mut() += &coefficient;
                if slot.get().is_zero() {
                    slot.remove();
                }
            }
        }
    }

    pub fn add_product(&mut self, left: &Polynomial, right: &Polynomial) {
        for (first, a) in left.terms() {
            for (second, b) in right.terms() {
                self.add_term(Monomial::new([first.factors(), second.factors()].concat()), a * b);
            }
        }
    }

    /// `factor` must not be zero.
    pub fn times(mut self, factor: &Int) -> Polynomial {
        self.0.values_mut().for_each(|coefficient| *coefficient = &*coefficient * factor);
        self
    }
}

impl FromIterator<(Monomial, Int)> for Polynomial {
    fn from_iter<T: IntoIterator<Item = (Monomial, Int)>>(terms: T) -> Polynomial {
        let mut sum = Polynomial::default();
        terms.into_iter().for_each(|(monomial, coefficient)| sum.add_term(monomial, coefficient));
        sum
    }
}

impl Arith {
    pub fn polynomial(&self, affine: &Affine) -> Polynomial {
        let terms = affine.linear.terms().iter();
        let terms = terms.map(|(u, c)| (Monomial::new(self.factors(*u).to_vec()), c.clone()));
        terms.chain([(Monomial::default(), affine.constant.clone())]).collect()
    }

    pub fn sum_of_products(&self, products: &[[Affine; 2]]) -> Polynomial {
        let mut sum = Polynomial::default();
        for [left, right] in products {
            sum.add_product(&self.polynomial(left), &self.polynomial(right));
        }
        sum
    }
}
