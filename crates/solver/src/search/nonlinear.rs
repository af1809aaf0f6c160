//! Lemmas against a model in which products have wrong values. Those kinds come first of which
//! there are finitely many: intervals, consequences of equations, and divisibility.

use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_logic::{Op, Term};

use super::Search;
use super::agenda::Owner;
use super::atoms::Meaning;
use crate::arith::ideal::Ideal;
use crate::arith::linear::{Affine, Unknown};
use crate::arith::polynomial::Polynomial;
use crate::arith::products::{self, Product};
use crate::arith::simplex::Side;
use crate::int::Int;
use crate::proof::{Factor, Lemma, Multiples};
use crate::sat::Lit;

/// Rounds of the lemmas that can go on for ever.
const MAX_OPEN_ENDED_ROUNDS: u32 = 200;
/// A bound of a product that has moved this often may creep on for ever.
const MAX_TIGHTENINGS: u32 = 3;
const MAX_EQUATIONS: usize = 60;
const MAX_MODULI: usize = 6;

#[derive(Default)]
pub struct Nonlinear {
    /// The products of sums, as the goal writes them.
    pub written: Vec<Product>,
    clauses: FxHashSet<Vec<Lit>>,
    tightenings: FxHashMap<(Affine, Side), u32>,
    pub rounds: u32,
    open_ended_rounds: u32,
}

/// The unknowns whose bounds meet, and the plain unknowns that these tie to a product.
struct Equations {
    fixed: Vec<Unknown>,
    polynomials: Vec<Polynomial>,
    plain: Vec<Unknown>,
}

impl Search<'_> {
    /// Says whether it added lemmas, and whether all products had their true values.
    pub(super) fn multiply(&mut self) -> (bool, bool) {
        let unknowns = self.agenda.needed_nodes.iter().filter_map(|node| self.unknown_of(*node));
        let monomials: Vec<Unknown> =
            unknowns.filter(|unknown| self.arith.factors(*unknown).len() > 1).collect();
        if !monomials.iter().any(|monomial| self.arith.is_wrong(*monomial)) {
            return (false, true);
        }
        self.nonlinear.rounds += 1;
        let known = self.nonlinear.clauses.len();
        let (products, equations) = (self.products(&monomials), self.equations(&monomials));
        let mut creeping = Vec::new();
        for (product, side, lemma) in self.arith.interval_lemmas(&products) {
            let count = self.nonlinear.tightenings.entry((product, side)).or_default();
            *count += 1;
            if *count <= MAX_TIGHTENINGS { self.add_products(lemma) } else { creeping.push(lemma) }
        }
        self.add_consequences(&equations, &monomials);
        for modulus in self.moduli() {
            self.add_divisibility(&equations, &modulus);
        }
        if self.nonlinear.clauses.len() == known
            && self.nonlinear.open_ended_rounds < MAX_OPEN_ENDED_ROUNDS
        {
            self.nonlinear.open_ended_rounds += 1;
            let lemmas = self.arith.product_lemmas(&monomials, &products);
            lemmas.into_iter().chain(creeping).for_each(|lemma| self.add_products(lemma));
        }
        (self.nonlinear.clauses.len() > known, false)
    }

    fn products(&self, monomials: &[Unknown]) -> Vec<Product> {
        let plain = monomials.iter().filter_map(|monomial| {
            let factors = self.arith.halves(*monomial)?.map(Affine::unknown);
            Some(Product { factors, result: Affine::unknown(*monomial) })
        });
        let is_needed = |product: &&Product| {
            let mut nodes = self.summands(&product.result).into_iter();
            nodes.all(|node| self.agenda.is_needed(Owner::Node(node)))
        };
        plain.chain(self.nonlinear.written.iter().filter(is_needed).cloned()).collect()
    }

    fn add_once(&mut self, mut lits: Vec<Lit>, lemma: Lemma) {
        lits.sort_unstable();
        if self.nonlinear.clauses.insert(lits.clone()) {
            self.require(lits, lemma, Owner::Goal);
        }
    }

    /// Adds that the sum of the products is not negative if no factor is.
    fn add_products(&mut self, mut products: products::Lemma) {
        let is_zero = |factor: &Affine| factor.as_constant().is_some_and(Int::is_zero);
        products.retain(|factors| !factors.iter().any(is_zero));
        let sum = self.affine(&self.arith.sum_of_products(&products));
        if sum.as_constant().is_some_and(|constant| !constant.is_negative()) {
            return;
        }
        let mentioned = self.summands(&sum);
        let mut factor = |expression: Affine| {
            let scale = expression.linear.gcd_with(Int::ZERO);
            let rest = match scale.is_zero() {
                true => expression.constant.clone(),
                false => expression.constant.mod_floor(&scale),
            };
            Factor { bound: self.at_least_zero(expression), scale, rest }
        };
        let products: Vec<_> = products.into_iter().map(|pair| pair.map(&mut factor)).collect();
        let conclusion = self.at_least_zero(sum);
        let premises = products.iter().flatten().filter_map(|factor| factor.bound);
        let lits = premises.map(|premise| !premise).chain(conclusion).collect();
        self.need_nodes(mentioned);
        self.add_once(lits, Lemma::Products(products, conclusion));
    }

    fn equation_of(&self, fixed: Unknown) -> Affine {
        Affine {
            linear: self.arith.simplex.form(fixed),
            constant: -&self.arith.simplex.value(fixed),
        }
    }

    fn equations(&mut self, monomials: &[Unknown]) -> Equations {
        let (arith, simplex) = (&self.arith, &self.arith.simplex);
        let plain_in = |unknown| -> Vec<Unknown> {
            simplex.form(unknown).unknowns().flat_map(|it| arith.factors(it)).copied().collect()
        };
        let all = simplex.unknowns().filter(|unknown| simplex.fixed(*unknown).is_some());
        let mut left: Vec<_> = all.map(|unknown| (unknown, plain_in(unknown))).collect();
        let mut reached: FxHashSet<_> = monomials.iter().flat_map(|it| plain_in(*it)).collect();
        let mut fixed = Vec::new();
        while fixed.len() < MAX_EQUATIONS {
            self.work += left.len() as u64;
            let near: Vec<_> = left
                .extract_if(.., |(_, plain)| plain.iter().any(|it| reached.contains(it)))
                .take(MAX_EQUATIONS - fixed.len())
                .collect();
            if near.is_empty() {
                break;
            }
            reached.extend(near.iter().flat_map(|(_, plain)| plain));
            fixed.extend(near.into_iter().map(|(unknown, plain)| (plain.len(), unknown)));
        }
        fixed.sort_unstable();
        let fixed: Vec<Unknown> = fixed.into_iter().map(|(_, unknown)| unknown).collect();
        let polynomials = fixed.iter().map(|it| arith.polynomial(&self.equation_of(*it))).collect();
        let mut plain = Vec::from_iter(reached);
        plain.sort_unstable();
        Equations { fixed, polynomials, plain }
    }

    /// The literals of the equations that have a factor, each with that factor.
    fn multiples(&mut self, fixed: &[Unknown], factors: Vec<Polynomial>) -> Multiples {
        let used = fixed.iter().zip(factors).filter(|(_, factor)| !factor.is_zero());
        used.map(|(&unknown, factor)| {
            let zero = self.equation_of(unknown);
            if let Some(bound) = self.arith.simplex.bound(unknown, Side::Lower)
                && let Meaning::Equation(a, b, _) = self.atom(bound.reason).meaning
                && let Some(sign) = [Int::ONE, Int::MINUS_ONE]
                    .into_iter()
                    .find(|sign| self.difference(a, b) == Some(zero.clone().times(sign)))
            {
                return (bound.reason, factor.times(&sign));
            }
            let equation = self.term_for(&zero).equals(Term::int(0));
            (self.deriving(|search| search.atom_lit(equation)), factor)
        })
        .collect()
    }

    /// Adds the linear equations between monomials that follow by multiplying known equations.
    fn add_consequences(&mut self, equations: &Equations, monomials: &[Unknown]) {
        if equations.fixed.is_empty() {
            return;
        }
        let mut ideal = Ideal::new(&equations.polynomials);
        let unknowns = equations.plain.iter().chain(monomials).copied().map(Affine::unknown);
        let forms = [Affine::constant(Int::ONE)].into_iter().chain(unknowns);
        let forms = forms.map(|form| (form.clone(), self.arith.polynomial(&form))).collect();
        for relation in ideal.relations(forms) {
            if self.arith.value(&relation).is_zero() {
                continue;
            }
            let Some(factors) = ideal.factors(self.arith.polynomial(&relation)) else { continue };
            let multiples = self.multiples(&equations.fixed, factors);
            for sign in [Int::ONE, Int::MINUS_ONE] {
                let excess = relation.clone().times(&sign);
                if excess.as_constant().is_some_and(Int::is_positive) {
                    continue;
                }
                let conclusion = self.at_least_zero(excess);
                let lits = multiples.iter().map(|(lit, _)| !*lit).chain(conclusion).collect();
                let signed = multiples.iter().map(|(lit, it)| (*lit, it.clone().times(&sign)));
                self.add_once(lits, Lemma::Consequence(signed.collect(), conclusion));
            }
        }
        self.work += ideal.work;
    }

    /// The remainder, the dividend and the divisor of each division.
    fn divisions(&self) -> impl Iterator<Item = [&Affine; 3]> {
        self.agenda.needed_nodes.iter().filter_map(|&node| {
            let (Op::Mod | Op::RustRem, &[a, b]) =
                (self.term(node).op(), self.egraph.arguments(node))
            else {
                return None;
            };
            let polynomial = |node| self.ground(node).polynomial.as_ref();
            Some([polynomial(node)?, polynomial(a)?, polynomial(b)?])
        })
    }

    fn moduli(&self) -> Vec<Affine> {
        let mut seen = FxHashSet::default();
        let divisors = self.divisions().map(|[.., divisor]| divisor);
        divisors.filter(|divisor| seen.insert(*divisor)).take(MAX_MODULI).cloned().collect()
    }

    /// Adds that two values which are congruent modulo `modulus` are not closer than that.
    fn add_divisibility(&mut self, equations: &Equations, modulus: &Affine) {
        let size = self.arith.value(modulus);
        let mut forms = vec![Affine::constant(Int::ZERO)];
        for [remainder, dividend, divisor] in self.divisions() {
            if self.arith.value(divisor) == size {
                forms.extend([remainder.clone(), dividend.clone()]);
            }
        }
        let polynomials = [&[self.arith.polynomial(modulus)], &equations.polynomials[..]].concat();
        let mut ideal = Ideal::new(&polynomials);
        let mut classes = FxHashMap::<Polynomial, Vec<Affine>>::default();
        for form in forms {
            let Some(mut rest) = ideal.normal_form(self.arith.polynomial(&form)) else { continue };
            let form = form.offset(&-&rest.take_constant());
            let class = classes.entry(rest).or_default();
            let gaps = class.iter().map(|other| form.clone().minus(other));
            let too_small = gaps
                .map(|gap| (self.arith.value(&gap).abs(), gap))
                .find(|(value, _)| value.is_positive() && *value < size);
            class.push(form);
            let Some((_, gap)) = too_small else { continue };
            let Some(mut factors) = ideal.factors(self.arith.polynomial(&gap)) else { continue };
            let quotient = factors.remove(0);
            let multiples = self.multiples(&equations.fixed, factors);
            for sign in [Int::ONE, Int::MINUS_ONE] {
                let (gap, modulus) =
                    (self.term_for(&gap.clone().times(&sign)), self.term_for(modulus));
                let between = [Term::int(0).less(gap), gap.less(modulus)]
                    .map(|bound| self.deriving(|search| search.atom_lit(bound)));
                let premises = multiples.iter().map(|(lit, _)| *lit).chain(between);
                let signed = multiples.iter().map(|(lit, it)| (*lit, it.clone().times(&sign)));
                let quotient = quotient.clone().times(&sign);
                let lemma = Lemma::Divisible { multiples: signed.collect(), quotient, between };
                self.add_once(premises.map(|premise| !premise).collect(), lemma);
            }
        }
        self.work += ideal.work;
    }
}
