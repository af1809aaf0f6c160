//! Derives a bound on a looked-up number from the bounds on its entries, in a few inferences for
//! each entry.

use rustydl_kernel::{Inference, Literal};
use rustydl_logic::{Op, Term, TermSet};

use super::Writer;
use super::derivation::Derivation;
use crate::arith::simplex::Side;
use crate::theory::{Lookup, Positions, Range, Stretch};

pub(super) fn holds(formula: Term) -> Literal {
    Literal::new(formula, true)
}

pub(super) fn fails(formula: Term) -> Literal {
    Literal::new(formula, false)
}

impl<'a> Writer<'a> {
    pub(super) fn range(&self, term: Term) -> &'a Range {
        self.search.knowledge.ranges.known(term).expect("a lemma cites only known ranges")
    }

    /// The clause `bound | unless` of the term's range. Its hints assume that to be false, and rule
    /// out one entry after another.
    pub(super) fn lookup(&mut self, term: Term, side: Side) -> u32 {
        if let Some(&known) = self.lookups.get(&(term, side)) {
            return known;
        }
        let lookup = Lookup::of(term).expect("only a lookup has a range");
        let (range, positions) = (self.range(term), 0..lookup.entries.len());
        let all = Stretch { read: term, positions, side, bound: range.bound(term, side) };
        let mut hints = self.exclude_entries(&all, &lookup);
        match lookup.index() {
            Some(index) => self.exclude_indices(&lookup, index, all.positions, &mut hints),
            None => {
                let cases = [0, 1].map(|at| lookup.choice.equals(lookup.entries[at]));
                let definition = lookup.choice.args()[0].ite(cases[0], cases[1]);
                hints.push(self.push(Inference::Definition(lookup.choice)));
                let either = vec![fails(definition), holds(cases[0]), holds(cases[1])];
                hints.push(self.push(Inference::Connective(either)));
            }
        }
        let clause = range.unless.iter().copied().chain([all.bound]).collect();
        let derived = self.push(Inference::Resolution(clause, hints));
        self.lookups.insert((term, side), derived);
        derived
    }

    pub(super) fn stretch(&mut self, stretch: &Stretch) -> Vec<u32> {
        let lookup = Lookup::of(stretch.read).expect("only a table has a stretch");
        let mut hints = self.exclude_entries(stretch, &lookup);
        self.exclude_indices(
            &lookup,
            stretch.read.args()[1],
            stretch.positions.clone(),
            &mut hints,
        );
        hints
    }

    fn exclude_entries(&mut self, stretch: &Stretch, lookup: &Lookup) -> Vec<u32> {
        let (mut hints, mut excluded) = (Vec::new(), TermSet::default());
        for &entry in &lookup.entries[stretch.positions.clone()] {
            if excluded.insert(entry) {
                self.exclude_entry(stretch, lookup, entry, &mut hints);
            }
        }
        hints
    }

    /// Hints that make `choice = entry` false, if the bound is.
    fn exclude_entry(
        &mut self,
        stretch: &Stretch,
        lookup: &Lookup,
        entry: Term,
        hints: &mut Vec<u32>,
    ) {
        let Stretch { read: term, side, bound, .. } = *stretch;
        let value = lookup.value_at(entry);
        let mut derivation = Derivation::default();
        let sign = if side == Side::Lower { 1 } else { -1 };
        let mut summands = vec![
            derivation.premise(holds(term.equals(value)), sign),
            derivation.premise(bound.negated(), 1),
        ];
        if value.as_int().is_none() {
            hints.push(self.lookup(value, side));
            summands.push(derivation.premise(self.range(value).bound(value, side), 1));
        }
        hints.push(self.push(derivation.plain_sum(&summands)));
        let replaced: Vec<Term> = lookup.path_at(entry).collect();
        if let Some(&whole) = replaced.last() {
            hints.push(self.push(Inference::Fold(whole)));
            let clause = vec![
                fails(lookup.choice.equals(entry)),
                fails(whole.equals(value)),
                holds(term.equals(value)),
            ];
            let congruences = lookup.path.iter().rev().copied().zip(replaced).collect();
            hints.push(self.push(Inference::Equality(clause, congruences)));
        }
    }

    /// Hints that go from `!(index < start)` to `!(index < end)`, once each entry is ruled out.
    fn exclude_indices(
        &mut self,
        lookup: &Lookup,
        index: Term,
        positions: Positions,
        hints: &mut Vec<u32>,
    ) {
        let table = lookup.choice.args()[0];
        let read = |at: usize| table.get(Term::int(at));
        self.derive_elements(table, &lookup.entries);
        for at in positions {
            let entry = lookup.entries[at];
            hints.push(self.elements[&table][at]);
            let position = Term::int(at);
            let clause = vec![
                fails(index.equals(position)),
                fails(read(at).equals(entry)),
                holds(lookup.choice.equals(entry)),
            ];
            hints.push(self.push(Inference::Equality(clause, vec![(lookup.choice, read(at))])));
            hints.push(self.push(Inference::Trichotomy(index, position)));
            let mut derivation = Derivation::default();
            let between = [position.less(index), index.less(Term::int(at + 1))];
            let summands = between.map(|comparison| derivation.premise(holds(comparison), 1));
            hints.push(self.push(derivation.plain_sum(&summands)));
        }
    }

    /// Takes the table's definition apart, once.
    fn derive_elements(&mut self, table: Term, entries: &[Term]) {
        if self.elements.contains_key(&table) {
            return;
        }
        let each =
            entries.iter().enumerate().map(|(at, &entry)| table.get(Term::int(at)).equals(entry));
        let whole =
            [Term::new(Op::Canonical, &[table]), table.length().equals(Term::int(entries.len()))];
        let mut rest = Term::all(whole.into_iter().chain(each));
        let (mut rest_holds, mut units) = (self.push(Inference::Definition(table)), Vec::new());
        while let (Op::And, &[first, others]) = rest.view() {
            let [first_holds, others_hold] = [first, others].map(|part| {
                let implied = self.push(Inference::Connective(vec![fails(rest), holds(part)]));
                self.push(Inference::Resolution(vec![holds(part)], vec![rest_holds, implied]))
            });
            units.push(first_holds);
            (rest, rest_holds) = (others, others_hold);
        }
        units.push(rest_holds);
        self.elements.insert(table, units.split_off(whole.len()));
    }
}
