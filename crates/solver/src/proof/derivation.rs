//! Arithmetic inferences in the making, and the whole of those for non-linear lemmas.

use num_bigint::BigInt;
use rustydl_kernel::{Bound, Clause, Inference, Literal};
use rustydl_logic::{Op, Term};

use super::{Factor, Multiples};
use crate::arith::polynomial::Polynomial;
use crate::int::Int;
use crate::sat::Lit;
use crate::search::Search;

#[derive(Default)]
pub struct Derivation {
    clause: Clause,
    bounds: Vec<Bound>,
}

impl Derivation {
    fn push(&mut self, bound: Bound) -> u32 {
        self.bounds.push(bound);
        self.bounds.len() as u32 - 1
    }

    /// The bound that a true literal gives. An equation `a = b` gives `factor * (a - b)`.
    fn assume(&mut self, literal: Literal, factor: Term) -> u32 {
        let at = self.clause.len() as u32;
        self.clause.push(literal.negated());
        let is_equation = literal.atom.op() == Op::Eq;
        self.push(if is_equation { Bound::Equation(at, factor) } else { Bound::Comparison(at) })
    }

    /// The same, rounded.
    pub fn premise(&mut self, literal: Literal, sign: i32) -> u32 {
        let raw = self.assume(literal, Term::int(sign));
        self.push(Bound::Round(raw))
    }

    fn one(&mut self) -> u32 {
        self.push(Bound::Square(Term::int(1)))
    }

    pub fn sum(mut self, summands: impl IntoIterator<Item = (BigInt, u32)>) -> Inference {
        self.push(Bound::Sum(summands.into_iter().collect()));
        Inference::Arithmetic(self.clause, self.bounds)
    }

    pub fn plain_sum(self, summands: &[u32]) -> Inference {
        self.sum(unweighted(summands))
    }

    /// Ends with the sum of these bounds, which says what `conclusion` does, or is false.
    fn conclude(mut self, search: &Search, summands: &[u32], conclusion: Option<Lit>) -> Inference {
        let sum = self.push(Bound::Sum(unweighted(summands)));
        let mut last = vec![self.push(Bound::Round(sum))];
        last.extend(conclusion.map(|lit| self.premise(search.literal(!lit), 1)));
        self.plain_sum(&last)
    }

    fn multiples(&mut self, search: &Search, multiples: &Multiples, sign: &Int) -> Vec<u32> {
        let multiple = |(equation, factor): &(Lit, Polynomial)| {
            self.assume(search.literal(*equation), term_of(search, &factor.clone().times(sign)))
        };
        multiples.iter().map(multiple).collect()
    }
}

fn unweighted(summands: &[u32]) -> Vec<(BigInt, u32)> {
    summands.iter().map(|summand| (BigInt::from(1), *summand)).collect()
}

fn term_of(search: &Search, polynomial: &Polynomial) -> Term {
    let summands = polynomial.terms().map(|(monomial, coefficient)| {
        let nodes = monomial.factors().iter().filter_map(|factor| search.node_of_unknown(*factor));
        nodes.map(|node| search.term(node)).fold(Term::int(coefficient.to_big()), Term::times)
    });
    summands.reduce(Term::plus).unwrap_or_else(|| Term::int(0))
}

pub fn products(search: &Search, products: &[[Factor; 2]], conclusion: Option<Lit>) -> Inference {
    let mut derivation = Derivation::default();
    let one = derivation.one();
    let mut summands = Vec::new();
    for factors in products {
        let [left, right] = factors.each_ref().map(|Factor { bound, scale, rest }| {
            let bound =
                bound.map(|lit| (scale.to_big(), derivation.premise(search.literal(lit), 1)));
            derivation.push(Bound::Sum(bound.into_iter().chain([(rest.to_big(), one)]).collect()))
        });
        summands.push(derivation.push(Bound::Product(left, right)));
    }
    derivation.conclude(search, &summands, conclusion)
}

pub fn consequence(search: &Search, multiples: &Multiples, conclusion: Option<Lit>) -> Inference {
    let mut derivation = Derivation::default();
    let summands = derivation.multiples(search, multiples, &Int::ONE);
    derivation.conclude(search, &summands, conclusion)
}

/// Refutes `0 < gap < modulus`, where `gap - modulus * quotient` is the sum of the multiples: once
/// for a positive quotient, and once for any other.
pub fn divisible(
    search: &Search,
    multiples: &Multiples,
    quotient: &Polynomial,
    between: [Lit; 2],
) -> [Inference; 2] {
    let is_positive = Term::int(0).less(term_of(search, quotient));
    [(true, Int::ONE), (false, Int::MINUS_ONE)].map(|(case, sign)| {
        let mut derivation = Derivation::default();
        let [above, below, case_bound] = [
            search.literal(between[0]),
            search.literal(between[1]),
            Literal::new(is_positive, case),
        ]
        .map(|literal| derivation.assume(literal, Term::int(1)));
        let one = derivation.one();
        let modulus = derivation.push(Bound::Sum(unweighted(&[above, below, one, one])));
        let mut summands = derivation.multiples(search, multiples, &sign);
        summands.push(derivation.push(Bound::Product(case_bound, modulus)));
        summands.push(if case { below } else { above });
        derivation.plain_sum(&summands)
    })
}
