//! Long chains of conditionals over literals, such as the discriminant of a wide enum.
//!
//! The definition of such a chain would give the simplex a row for each link, all tied together. So
//! it waits until bounds, the comparison of two chains link by link, and the value at the model's
//! variant have not sufficed.

use rustc_hash::FxHashMap;
use rustydl_kernel::Literal;
use rustydl_logic::{Op, Term, work};

use super::Task;
use super::tables::MANY_CASES;
use super::variants::is_wide;
use crate::egraph::Node;
use crate::proof::Lemma;
use crate::sat::Lit;
use crate::search::Search;
use crate::search::agenda::Owner;

/// The first link of a chain: `if condition { literal } else { rest }`.
#[derive(Clone, Copy)]
pub struct Link {
    pub chain: Term,
    pub condition: Term,
    pub literal: Term,
    pub rest: Term,
}

impl Link {
    pub fn of(chain: Term) -> Option<Link> {
        let (Op::Ite, &[condition, literal, rest]) = chain.view() else { return None };
        literal.as_int().map(|_| Link { chain, condition, literal, rest })
    }

    /// This link and those behind it.
    pub fn onwards(self) -> impl Iterator<Item = Link> {
        std::iter::successors(Some(self), |link| Link::of(link.rest)).inspect(|_| work::tick(2))
    }

    /// The value of the chain if this test of a variant is true, where that is all that it asks.
    fn value_if(self, test: Term) -> Option<Term> {
        let last = self.onwards().last()?.rest;
        let is_alike = |link: Link| {
            matches!(link.condition.op(), Op::Is(_)) && link.condition.args() == test.args()
        };
        let value =
            self.onwards().find(|link| link.condition == test).map_or(last, |link| link.literal);
        (last.as_int().is_some() && self.onwards().all(is_alike)).then_some(value)
    }
}

impl Search<'_> {
    fn long_chain(&mut self, term: Term) -> Option<Link> {
        let link = Link::of(term)?;
        self.knowledge.ranges.of(term).filter(|range| range.cases >= MANY_CASES).map(|_| link)
    }

    /// Says whether the definition of this conditional can wait.
    pub(super) fn postpones_chain(&mut self, node: Node) -> bool {
        let waits = !self.theories.defines_chains && self.long_chain(self.term(node)).is_some();
        if waits {
            self.theories.postponed_chains.push(node);
        }
        waits
    }

    /// Has the equation decided between each two waiting chains that are equal by way of other
    /// terms. Says whether there were any new ones.
    pub fn pair_chains(&mut self) -> bool {
        let (mut first_in_class, before) = (FxHashMap::default(), self.theories.done.len());
        for node in self.theories.postponed_chains.clone() {
            let first = *first_in_class.entry(self.egraph.root(node)).or_insert(node);
            if first == node {
                continue;
            }
            let equation = self.equation(first, node);
            if !self.agenda.is_needed(Owner::Lit(equation)) {
                self.perform(Task::Compare(node, first, node));
            }
        }
        self.theories.done.len() > before
    }

    /// Gives each waiting chain its value in the model, or else its definition. Says whether any of
    /// that is new.
    pub fn settle_chains(&mut self) -> bool {
        let before = self.theories.done.len();
        let mut waiting = self.theories.postponed_chains.clone();
        waiting.retain(|&node| self.agenda.is_needed(Owner::Node(node)));
        if waiting.into_iter().all(|node| self.evaluate_chain(node).is_some()) {
            return self.theories.done.len() > before;
        }
        self.theories.defines_chains = true;
        for node in std::mem::take(&mut self.theories.postponed_chains) {
            self.generation = self.ground(node).generation;
            self.describe_conditional(node);
        }
        true
    }

    /// Fails unless the chain depends on nothing but the variant of one value of a wide enum.
    fn evaluate_chain(&mut self, node: Node) -> Option<()> {
        let link = Link::of(self.term(node))?;
        let (Op::Is(_), &[value]) = link.condition.view() else { return None };
        link.value_if(link.condition).filter(|_| is_wide(value))?;
        self.generation = self.ground(node).generation;
        let Some(variant) = self.variant_in_model(value, node) else { return Some(()) };
        let test = value.is_variant(variant);
        let number = link.value_if(test)?;
        if self.theories.done.insert(Task::Axiom(node, "atVariant", vec![test])) {
            let lits = vec![!self.atom_lit(test), self.atom_lit(link.chain.equals(number))];
            self.require(lits, Lemma::AtVariant { link, test, number }, Owner::Node(node));
        }
        Some(())
    }

    /// If two long chains are equal, they stop at their first links together, or their rests are
    /// equal. That holds where neither rest can give the other's first literal.
    pub fn compare_chains(&mut self, equation: Lit) -> Option<()> {
        let &[left, right] = self.atom(equation).term.args() else { return None };
        let links = [self.long_chain(left)?, self.long_chain(right)?];
        let excluding_side = |stops: Link, goes_on: Link| {
            self.knowledge.ranges.known(goes_on.rest)?.excludes(stops.literal.as_int()?)
        };
        let sides = [excluding_side(links[0], links[1])?, excluding_side(links[1], links[0])?];
        let stops = links.map(|link| self.lit(Literal::new(link.condition, true)));
        // Tried in their order, the links are settled one by one and for good.
        self.prefer(stops[0]);
        self.sat.order.bump(stops[0].var());
        let owner = Owner::Lit(equation);
        for (first, side) in sides.into_iter().enumerate() {
            let lits = vec![!equation, !stops[first], stops[1 - first]];
            self.require(lits, Lemma::StopTogether { links, first, side }, owner);
        }
        let rests = self.atom_lit(links[0].rest.equals(links[1].rest));
        self.require(vec![!equation, stops[0], stops[1], rests], Lemma::EqualRests(links), owner);
        Some(())
    }
}
