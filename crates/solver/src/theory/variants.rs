//! That a value has exactly one variant. For a wide enum, only those parts of that fact are added
//! that the candidate model breaks.

use rustc_hash::FxHashMap;
use rustydl_kernel::Inference;
use rustydl_logic::{Op, Term};

use super::Task;
use crate::egraph::Node;
use crate::search::Search;
use crate::search::agenda::Owner;

/// An enum with more variants than this is wide.
const NARROW: u32 = 24;

pub(super) fn is_wide(value: Term) -> bool {
    value.sort().variant_count().is_some_and(|count| count > NARROW)
}

impl Search<'_> {
    pub(super) fn choose_variant(&mut self, value: Term) {
        let node = self.node(value);
        if !is_wide(value) && self.theories.done.insert(Task::Axiom(node, "variants", Vec::new())) {
            self.assume(Inference::Variants(value), Owner::Node(node));
        }
    }

    /// Rules out that a value of a wide enum has two variants, or else that it has none. Says
    /// whether that gave anything new.
    pub fn settle_wide_enums(&mut self) -> bool {
        let (mut chosen, mut tested, mut clashes) = (FxHashMap::default(), Vec::new(), Vec::new());
        for &test in &self.agenda.needed_nodes {
            let (Op::Is(variant), &[value]) = self.term(test).view() else { continue };
            if !is_wide(value) {
                continue;
            }
            let node = self.egraph.arguments(test)[0];
            if !self.ground(test).lit.is_some_and(|lit| self.sat.is_true(lit)) {
                tested.push(node);
                continue;
            }
            let first = *chosen.entry(self.egraph.root(node)).or_insert(variant);
            if first != variant {
                clashes.push((node, [first, variant]));
            }
        }
        let before = self.theories.done.len();
        for (node, variants) in clashes {
            self.add_about_variants(node, variants.into_iter(), false);
        }
        if self.theories.done.len() == before {
            for node in tested {
                if chosen.insert(self.egraph.root(node), 0).is_none() {
                    let count = self.term(node).sort().variant_count().unwrap_or(0);
                    self.add_about_variants(node, 0..count, true);
                }
            }
        }
        self.theories.done.len() > before
    }

    /// If it has none yet, the value is made to get one while `owner` is needed.
    pub(super) fn variant_in_model(&mut self, value: Term, owner: Node) -> Option<u32> {
        let node = self.node(value);
        let variant = self.agenda.needed_nodes.iter().find_map(|&test| {
            let Op::Is(variant) = self.term(test).op() else { return None };
            let is_about =
                self.egraph.root(self.egraph.arguments(test)[0]) == self.egraph.root(node);
            (is_about && self.sat.is_true(self.ground(test).lit?)).then_some(variant)
        });
        if variant.is_none() {
            let first_test = value.is_variant(0);
            self.perform(Task::Accompany(owner, first_test));
        }
        variant
    }

    /// Adds that the value has one of these variants, or that it lacks one of them.
    fn add_about_variants(&mut self, node: Node, variants: impl Iterator<Item = u32>, has: bool) {
        let value = self.term(node);
        let tests: Vec<Term> = variants.map(|variant| value.is_variant(variant)).collect();
        if self.theories.done.insert(Task::Axiom(node, "variants", tests.clone())) {
            self.generation = self.ground(node).generation;
            let lits = tests.into_iter().map(|test| self.atom_lit(test).signed(has)).collect();
            self.require_consequence(Inference::Variants(value), lits, Owner::Node(node));
        }
    }
}
