//! Non-linear reasoning: finds two linear facts whose product the present values contradict.
//!
//! The facts come from the bounds in force, from signs, from comparing the cofactors of monomials
//! that share a factor, and last from the present values themselves, which gives tangent planes.

use super::linear::{Affine, Unknown};
use super::polynomial::without;
use super::simplex::Side;
use super::{Arith, Limit};
use crate::int::Int;

const BOUNDS_PER_FACTOR: usize = 16;
const NEIGHBOURS_PER_FACTOR: usize = 6;
const LEMMAS_PER_MONOMIAL: usize = 3;
const COMPARED_PRODUCTS: usize = 32;
const COMPARISONS_PER_ROUND: usize = 4;
/// Tangents at points with longer coordinates make the numbers of the simplex explode.
const TANGENT_BITS: u64 = 130;

// What a fact or a lemma costs. The cheapest lemmas are added first.
const ASSERTED: u32 = 0;
const SIGN: u32 = 1;
const COMPARISON: u32 = 2;
const NEW_MONOMIAL: u32 = 4;
const NEW_MONOMIAL_BY_EQUATION: u32 = 2;
const TANGENT: u32 = 5;

/// `expression >= 0`, true of the present values.
struct Fact {
    expression: Affine,
    cost: u32,
    is_equation: bool,
}

/// Pairs of expressions that are not negative now, although the sum of their products is.
pub type Lemma = Vec<[Affine; 2]>;

#[derive(Clone)]
pub struct Product {
    pub factors: [Affine; 2],
    pub result: Affine,
}

impl Arith {
    fn true_value(&self, factors: &[Unknown]) -> Int {
        factors.iter().fold(Int::ONE, |product, factor| &product * &self.simplex.value(*factor))
    }

    /// Whether the value of a monomial differs from the product of those of its factors.
    pub fn is_wrong(&self, monomial: Unknown) -> bool {
        self.simplex.value(monomial) != self.true_value(self.factors(monomial))
    }

    /// Lemmas against the wrong ones among `monomials` and `products`.
    pub fn product_lemmas(&mut self, monomials: &[Unknown], products: &[Product]) -> Vec<Lemma> {
        let products = &products[..products.len().min(COMPARED_PRODUCTS)];
        let mut found = self.comparisons(products);
        let mut work = 4 * products.len().pow(2) as u64;
        for &monomial in monomials.iter().filter(|monomial| self.is_wrong(**monomial)) {
            let mut own = Vec::new();
            let pairs = self.splits(monomial).into_iter();
            let facts: Vec<_> = pairs
                .map(|(x, y)| (self.facts(x, y, monomials), self.facts(y, x, monomials)))
                .collect();
            for (left, right) in &facts {
                work += 4 * (left.len() * right.len()) as u64;
                for (p, q) in left.iter().flat_map(|p| right.iter().map(move |q| (p, q))) {
                    own.extend(
                        self.cost_if_violated(p, q)
                            .map(|cost| (cost, [&p.expression, &q.expression])),
                    );
                }
            }
            own.sort_by_key(|(cost, [p, q])| (*cost, p.constant.bits() + q.constant.bits()));
            let best = own.into_iter().take(LEMMAS_PER_MONOMIAL);
            found.extend(best.map(|(cost, pair)| (cost, vec![pair.map(Affine::clone)])));
        }
        self.simplex.work += work;
        let least = found.iter().map(|(cost, _)| *cost).min().unwrap_or(0);
        found
            .into_iter()
            .filter(|(cost, _)| *cost <= least + COMPARISON)
            .map(|(_, lemma)| lemma)
            .collect()
    }

    /// Lemmas that give a product the sign of its factors, or say that it grows with them.
    fn comparisons(&self, products: &[Product]) -> Vec<(u32, Lemma)> {
        let (mut found, mut natural) = (Vec::new(), Vec::new());
        for Product { factors: [a, b], result } in products {
            let [x, y, product] = [a, b, result].map(|it| self.value(it));
            let [s, t] =
                [&x, &y].map(|it| if it.is_negative() { Int::MINUS_ONE } else { Int::ONE });
            if (&(&s * &t) * &product).is_negative() {
                found.push((SIGN, vec![[a.clone().times(&s), b.clone().times(&t)]]));
            } else if s.is_one() && t.is_one() {
                natural.push((a, b, x.clone(), y.clone(), product.clone()));
                natural.push((b, a, y, x, product));
            }
        }
        let cost = |gap: &Affine| {
            let least =
                gap.as_constant().cloned().or_else(|| self.asserted_bound(gap, Side::Lower));
            if least.is_some_and(|least| !least.is_negative()) { ASSERTED } else { COMPARISON }
        };
        for (a, b, a_value, b_value, small) in &natural {
            for (c, d, c_value, d_value, large) in &natural {
                let step = Int::from(i64::from(a_value < c_value));
                if a_value <= c_value && b_value <= d_value && *large < small + &(&step * d_value) {
                    let first = (*c).clone().minus(a).offset(&-&step);
                    let second = (*d).clone().minus(b);
                    let cost = SIGN + cost(&first) + cost(&second);
                    found.push((cost, vec![[first, (*d).clone()], [(*a).clone(), second]]));
                }
            }
        }
        found.sort_by_key(|(cost, _)| *cost);
        found.truncate(COMPARISONS_PER_ROUND);
        found
    }

    /// What is left of the monomial without the factors of `part`, if it has them all.
    fn cofactor(&self, monomial: Unknown, part: Unknown) -> Option<Unknown> {
        self.monomial(&without(self.factors(monomial), self.factors(part))?)
    }

    fn splits(&self, monomial: Unknown) -> Vec<(Unknown, Unknown)> {
        let pairs =
            self.factors(monomial).iter().filter_map(|x| Some((*x, self.cofactor(monomial, *x)?)));
        let mut pairs: Vec<_> = pairs.map(|(x, y)| (x.min(y), x.max(y))).collect();
        pairs.dedup();
        pairs
    }

    /// Facts about `x` that are worth multiplying by one about `y`.
    fn facts(&self, x: Unknown, y: Unknown, monomials: &[Unknown]) -> Vec<Fact> {
        let mut facts = self.asserted_facts(x);
        let alone = Affine::unknown(x);
        self.small_bounds(&alone, SIGN, &mut facts);
        let cofactors = monomials.iter().filter_map(|other| self.cofactor(*other, y));
        for other in cofactors.filter(|other| *other != x).take(NEIGHBOURS_PER_FACTOR) {
            self.small_bounds(
                &alone.clone().minus(&Affine::unknown(other)),
                COMPARISON,
                &mut facts,
            );
        }
        if x == y {
            let roots = monomials.iter().filter_map(|other| match self.factors(*other) {
                [root, same] if root == same && *root != x => Some(Affine::unknown(*root)),
                _ => None,
            });
            for root in roots.take(NEIGHBOURS_PER_FACTOR) {
                self.small_bounds(&alone.clone().minus(&root), SIGN, &mut facts);
                self.small_bounds(&root.plus(&Int::ONE, &alone), SIGN, &mut facts);
            }
        }
        let value = self.simplex.value(x);
        if value.bits() <= TANGENT_BITS {
            let distance = alone.offset(&-&value);
            for expression in [distance.clone().times(&Int::MINUS_ONE), distance] {
                facts.push(Fact { expression, cost: TANGENT, is_equation: false });
            }
        }
        facts
    }

    fn asserted_facts(&self, x: Unknown) -> Vec<Fact> {
        let degree = self.factors(x).len();
        let mentions = |unknown: &Unknown| match self.simplex.definition(*unknown) {
            None => *unknown == x,
            Some(form) => {
                form.coefficient(x).is_some()
                    && (form.unknowns().all(|other| self.factors(other).len() <= degree)
                        || self.simplex.fixed(*unknown).is_some())
            }
        };
        let mut facts = Vec::new();
        for unknown in self.simplex.unknowns().filter(mentions) {
            for side in [Side::Lower, Side::Upper] {
                let Some(bound) = self.simplex.bound(unknown, side) else { continue };
                let expression =
                    self.slack_of(&Limit { unknown, side, value: bound.value.clone() });
                facts.push(Fact {
                    expression,
                    cost: ASSERTED,
                    is_equation: self.simplex.fixed(unknown).is_some(),
                });
            }
        }
        facts.sort_by_cached_key(|fact| {
            (!self.value(&fact.expression).is_zero(), fact.expression.linear.terms().len())
        });
        facts.truncate(BOUNDS_PER_FACTOR);
        facts
    }

    /// Compares `expression` with zero, and with the nearest of the small numbers.
    fn small_bounds(&self, expression: &Affine, cost: u32, facts: &mut Vec<Fact>) {
        for expression in [expression.clone(), expression.clone().times(&Int::MINUS_ONE)] {
            let value = self.value(&expression);
            for least in [0, 1, 2, -1].map(Int::from) {
                if value >= least && (!least.is_negative() || value == least) {
                    facts.push(Fact {
                        expression: expression.clone().offset(&-&least),
                        cost,
                        is_equation: false,
                    });
                }
            }
        }
    }

    /// A monomial that does not exist yet counts with its true value.
    fn cost_if_violated(&self, p: &Fact, q: &Fact) -> Option<u32> {
        let mut value = &self.value(&p.expression) * &q.expression.constant;
        value += &(&p.expression.constant * &(&self.value(&q.expression) - &q.expression.constant));
        let (mut cost, mut factors) = (p.cost + q.cost, Vec::new());
        let unit =
            if p.is_equation || q.is_equation { NEW_MONOMIAL_BY_EQUATION } else { NEW_MONOMIAL };
        for (x, a) in p.expression.linear.terms() {
            for (y, b) in q.expression.linear.terms() {
                factors.clear();
                factors.extend(self.factors(*x).iter().chain(self.factors(*y)));
                factors.sort_unstable();
                let known = self.monomial(&factors);
                cost += if known.is_some() { 0 } else { unit * (factors.len() as u32 - 1).pow(2) };
                let present = known
                    .map_or_else(|| self.true_value(&factors), |known| self.simplex.value(known));
                value += &(&(a * b) * &present);
            }
        }
        value.is_negative().then_some(cost)
    }
}
