//! Derives a bound on a looked-up number from the bounds on its entries, in a few inferences for
//! each entry, and what follows from an equation between two chains of conditionals.

use rustydl_kernel::{Inference, Literal};
use rustydl_logic::{Op, Term, TermSet};

use super::Writer;
use super::derivation::Derivation;
use crate::arith::simplex::Side;
use crate::theory::{Link, Lookup, Range};

fn holds(formula: Term) -> Literal {
    Literal::new(formula, true)
}

fn fails(formula: Term) -> Literal {
    Literal::new(formula, false)
}

impl<'a> Writer<'a> {
    fn range(&self, term: Term) -> &'a Range {
        self.search.knowledge.ranges.known(term).expect("a lemma cites only known ranges")
    }

    /// The clause `bound | unless` of the term's range. Its hints assume that to be false, and rule
    /// out one entry after another.
    pub(super) fn lookup(&mut self, term: Term, side: Side) -> u32 {
        if let Some(&known) = self.lookups.get(&(term, side)) {
            return known;
        }
        let lookup = Lookup::of(term).expect("only a lookup has a range");
        let (mut hints, mut excluded) = (Vec::new(), TermSet::default());
        for &entry in &lookup.entries {
            if excluded.insert(entry) {
                self.exclude_entry(term, side, &lookup, entry, &mut hints);
            }
        }
        match lookup.index() {
            Some(index) => self.exclude_indices(&lookup, index, &mut hints),
            None => {
                let cases = [0, 1].map(|at| lookup.choice.equals(lookup.entries[at]));
                let definition = lookup.choice.args()[0].ite(cases[0], cases[1]);
                hints.push(self.push(Inference::Definition(lookup.choice)));
                let either = vec![fails(definition), holds(cases[0]), holds(cases[1])];
                hints.push(self.push(Inference::Connective(either)));
            }
        }
        let range = self.range(term);
        let clause = range.unless.iter().copied().chain([range.bound(term, side)]).collect();
        let derived = self.push(Inference::Resolution(clause, hints));
        self.lookups.insert((term, side), derived);
        derived
    }

    /// Hints that give the equation for one branch of a link, once its condition has a value.
    fn branch(&mut self, link: Link, stops: bool, hints: &mut Vec<u32>) -> Term {
        let [then, otherwise] = [link.literal, link.rest].map(|it| link.chain.equals(it));
        let taken = if stops { then } else { otherwise };
        let definition = link.condition.ite(then, otherwise);
        let clause = vec![fails(definition), Literal::new(link.condition, !stops), holds(taken)];
        hints.push(self.push(Inference::Definition(link.chain)));
        hints.push(self.push(Inference::Connective(clause)));
        taken
    }

    pub(super) fn stop_together(&mut self, links: [Link; 2], first: usize, side: Side) -> Vec<u32> {
        let (stops, goes_on) = (links[first], links[1 - first]);
        let mut hints = Vec::new();
        let is_literal = self.branch(stops, true, &mut hints);
        let is_rest = self.branch(goes_on, false, &mut hints);
        hints.push(self.lookup(goes_on.rest, side));
        // The three equations add up to `literal - rest`, with the sign that cancels the bound's.
        let sign = if side == Side::Lower { 1 } else { -1 };
        let equation = links[0].chain.equals(links[1].chain);
        let mut derivation = Derivation::default();
        let summands = [
            derivation.premise(holds(is_literal), -sign),
            derivation.premise(holds(equation), if first == 0 { sign } else { -sign }),
            derivation.premise(holds(is_rest), sign),
            derivation.premise(self.range(goes_on.rest).bound(goes_on.rest, side), 1),
        ];
        hints.push(self.push(derivation.plain_sum(&summands)));
        hints
    }

    pub(super) fn equal_rests(&mut self, links: [Link; 2]) -> Vec<u32> {
        let mut hints = Vec::new();
        let mut clause = links.map(|link| fails(self.branch(link, false, &mut hints))).to_vec();
        clause.push(fails(links[0].chain.equals(links[1].chain)));
        clause.push(holds(links[0].rest.equals(links[1].rest)));
        hints.push(self.push(Inference::Equality(clause, Vec::new())));
        hints
    }

    /// Hints that make `choice = entry` false.
    fn exclude_entry(
        &mut self,
        term: Term,
        side: Side,
        lookup: &Lookup,
        entry: Term,
        hints: &mut Vec<u32>,
    ) {
        let value = lookup.value_at(entry);
        let mut derivation = Derivation::default();
        let sign = if side == Side::Lower { 1 } else { -1 };
        let mut summands = vec![
            derivation.premise(holds(term.equals(value)), sign),
            derivation.premise(self.range(term).bound(term, side).negated(), 1),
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

    /// Hints that go from `!(index < 0)` to `!(index < length)`, once each entry is ruled out.
    fn exclude_indices(&mut self, lookup: &Lookup, index: Term, hints: &mut Vec<u32>) {
        let table = lookup.choice.args()[0];
        let read = |at: usize| table.get(Term::int(at));
        let elements = lookup.entries.iter().enumerate().map(|(at, &entry)| read(at).equals(entry));
        let length = table.length().equals(Term::int(lookup.entries.len()));
        let facts: Vec<Term> =
            [Term::new(Op::Canonical, &[table]), length].into_iter().chain(elements).collect();
        hints.push(self.push(Inference::Definition(table)));
        let mut rest = Term::all(facts.iter().copied());
        while let (Op::And, &[first, others]) = rest.view() {
            for part in [first, others] {
                hints.push(self.push(Inference::Connective(vec![fails(rest), holds(part)])));
            }
            rest = others;
        }
        for (at, &entry) in lookup.entries.iter().enumerate() {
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
}
