//! Rewrites polynomials with equations, and says which multiples of them it took.
//!
//! An equation is solved for an unknown if it can be, and else for its greatest monomial. Nothing
//! is ever divided, so what rewrites to zero modulo `m` is a multiple of `m`.

use super::linear::Affine;
use super::polynomial::{Monomial, Polynomial};
use crate::int::Int;

/// Rewriting gives up on a polynomial with more terms, or of a higher degree.
const MAX_SIZE: usize = 120;
const MAX_DEGREE: usize = 10;
/// Steps charged for a product of two terms.
const TERM_WORK: u64 = 4;

/// Multiples of the equations, numbered from zero, and of the rules, numbered after them.
type Multiples = Vec<(usize, Polynomial)>;

struct Rule {
    head: Monomial,
    /// Its head has the coefficient -1.
    polynomial: Polynomial,
    sum_of: Multiples,
}

pub struct Ideal {
    equations: usize,
    /// The first equation, if it is a number.
    modulus: Option<Int>,
    rules: Vec<Rule>,
    pub work: u64,
}

/// The newest unknown that occurs in no other term, and has the coefficient 1 or -1.
fn solvable(polynomial: &Polynomial) -> Option<Monomial> {
    let is_alone = |single: &Monomial| {
        let mentions = |(other, _): &(&Monomial, _)| other.factors().contains(&single.factors()[0]);
        polynomial.terms().filter(mentions).count() == 1
    };
    let mut singles = polynomial.terms().rev().filter(|(it, _)| it.factors().len() == 1);
    singles.find(|(it, c)| c.is_unit() && is_alone(it)).map(|(it, _)| it.clone())
}

fn greatest(polynomial: &Polynomial) -> Option<Monomial> {
    let (monomial, coefficient) = polynomial.terms().next_back()?;
    (coefficient.is_unit() && !monomial.factors().is_empty()).then(|| monomial.clone())
}

impl Ideal {
    /// Each of `equations` is zero. The earlier ones are solved first.
    pub fn new(equations: &[Polynomial]) -> Ideal {
        let modulus = equations.first().and_then(|first| {
            let mut rest = first.clone();
            Some(rest.take_constant()).filter(|number| rest.is_zero() && !number.is_zero())
        });
        let mut ideal = Ideal { equations: equations.len(), modulus, rules: Vec::new(), work: 0 };
        let mut left: Vec<usize> = (0..equations.len()).collect();
        for choose_head in [solvable, solvable, greatest] {
            left.retain(|&at| {
                let Some((rest, taken)) = ideal.rewrite(equations[at].clone()) else {
                    return false;
                };
                let Some(head) = choose_head(&rest) else { return !rest.is_zero() };
                let sign = rest.coefficient(&head).map_or(Int::ONE, |unit| -unit);
                let mut sum_of: Multiples =
                    taken.into_iter().map(|(of, factor)| (of, factor.times(&-&sign))).collect();
                let polynomial = rest.times(&sign);
                sum_of.push((at, Polynomial::constant(sign)));
                ideal.rules.push(Rule { head, polynomial, sum_of });
                false
            });
        }
        ideal
    }

    pub fn normal_form(&mut self, polynomial: Polynomial) -> Option<Polynomial> {
        Some(self.rewrite(polynomial)?.0)
    }

    /// The factor of each equation in a sum that gives `polynomial`, if it rewrites to zero.
    pub fn factors(&mut self, polynomial: Polynomial) -> Option<Vec<Polynomial>> {
        let (_, taken) = self.rewrite(polynomial).filter(|(rest, _)| rest.is_zero())?;
        let mut factors = vec![Polynomial::default(); self.equations + self.rules.len()];
        let one = Polynomial::constant(Int::ONE);
        taken.iter().for_each(|(of, factor)| factors[*of].add_product(factor, &one));
        for rule in self.rules.iter().rev() {
            let own = factors.pop().filter(|factor| factor.size() <= MAX_SIZE)?;
            for (of, factor) in &rule.sum_of {
                self.work += TERM_WORK * (own.size() * factor.size()) as u64;
                factors[*of].add_product(&own, factor);
            }
        }
        Some(factors)
    }

    /// What is left of the polynomial, and what was taken away.
    fn rewrite(&mut self, mut rest: Polynomial) -> Option<(Polynomial, Multiples)> {
        let mut taken = Multiples::new();
        loop {
            let before = taken.len();
            for (at, rule) in self.rules.iter().enumerate() {
                let quotient: Polynomial = rest
                    .terms()
                    .filter_map(|(monomial, c)| Some((monomial.over(&rule.head)?, c.clone())))
                    .collect();
                self.work += 1 + TERM_WORK * (quotient.size() * rule.polynomial.size()) as u64;
                if !quotient.is_zero() {
                    rest.add_product(&quotient, &rule.polynomial);
                    taken.push((self.equations + at, quotient.times(&Int::MINUS_ONE)));
                    let degree = rest.terms().next_back().map_or(0, |(it, _)| it.factors().len());
                    if rest.size() > MAX_SIZE || degree > MAX_DEGREE || taken.len() > MAX_SIZE {
                        return None;
                    }
                }
            }
            if taken.len() == before {
                break;
            }
        }
        if let Some(modulus) = &self.modulus {
            let multiples = rest.terms().filter(|(_, c)| c.is_multiple_of(modulus));
            let quotient: Polynomial =
                multiples.map(|(monomial, c)| (monomial.clone(), c.div_floor(modulus))).collect();
            rest.add_product(&quotient, &Polynomial::constant(-modulus));
            taken.push((0, quotient));
        }
        Some((rest, taken))
    }

    /// The linear combinations of `forms` that rewrite to zero. Each comes with its polynomial.
    pub fn relations(&mut self, forms: Vec<(Affine, Polynomial)>) -> Vec<Affine> {
        let mut independent: Vec<(Monomial, Int, Affine, Polynomial)> = Vec::new();
        let mut relations = Vec::new();
        for (mut form, polynomial) in forms {
            let Some(mut rest) = self.normal_form(polynomial) else { continue };
            for (pivot, scale, other_form, other) in &independent {
                let Some(coefficient) = rest.coefficient(pivot) else { continue };
                let common = coefficient.gcd(scale);
                let (own, theirs) = (scale.div_floor(&common), -&coefficient.div_floor(&common));
                self.work += TERM_WORK * (rest.size() + other.size()) as u64;
                form = form.times(&own).plus(&theirs, other_form);
                rest = rest.times(&own);
                rest.add_product(&Polynomial::constant(theirs), other);
            }
            let leading = rest.terms().next_back().map(|(it, c)| (it.clone(), c.clone()));
            match leading {
                Some((pivot, scale)) => independent.push((pivot, scale, form, rest)),
                None => relations.push(form),
            }
        }
        relations
    }
}
