//! Bounds on a number that is looked up among many literals: in a constant table, or in a chain of
//! conditionals such as the discriminant of an enum. They save the search a case for each entry.
//!
//! The definition of a long chain would give the simplex a row for each link, all tied together. So
//! it is postponed until bounds, and the comparison of two chains link by link, have not sufficed.

use std::rc::Rc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use rustydl_kernel::{Clause, Literal};
use rustydl_logic::{Op, Term, TermMap, Ty, work};

use super::Task;
use crate::arith::simplex::Side;
use crate::egraph::Node;
use crate::proof::Lemma;
use crate::sat::Lit;
use crate::search::Search;
use crate::search::agenda::Owner;

/// The search goes through fewer cases than this by itself.
const MANY_CASES: u32 = 16;

/// A term that takes parts of one of several values.
pub struct Lookup {
    /// From the whole term down to the choice, each the first child of the one before.
    pub path: Vec<Term>,
    /// An `Ite`, or a `Get` from a literal sequence.
    pub choice: Term,
    /// What the choice can equal, in order.
    pub entries: Vec<Term>,
}

impl Lookup {
    pub fn of(term: Term) -> Option<Lookup> {
        let (mut path, mut choice) = (Vec::new(), term);
        let entries = loop {
            match (choice.view(), choice.args().first()?.view()) {
                ((Op::Ite, &[_, then, otherwise]), _) => break vec![then, otherwise],
                ((Op::Get, _), (Op::Sequence(_), elements)) => break elements.to_vec(),
                ((Op::Get, _), (Op::Text(text), _)) => break text.bytes().map(Term::int).collect(),
                ((Op::Get | Op::Select(_) | Op::DerefS, _), _) => path.push(choice),
                _ => return None,
            }
            choice = choice.args()[0];
        };
        Some(Lookup { path, choice, entries })
    }

    /// The terms of the path with an entry in the place of the choice, innermost first.
    pub fn path_at(&self, entry: Term) -> impl Iterator<Item = Term> {
        self.path.iter().rev().scan(entry, |inner, outer| {
            *inner = outer.with_subterm(&[0], *inner);
            Some(*inner)
        })
    }

    /// What the whole term comes to if the choice is this entry.
    pub fn value_at(&self, entry: Term) -> Term {
        self.path_at(entry).last().map_or(entry, Term::fold_all)
    }

    /// The index into a table.
    pub fn index(&self) -> Option<Term> {
        (self.choice.op() == Op::Get).then(|| self.choice.args()[1])
    }
}

pub struct Range {
    low: BigInt,
    high: BigInt,
    /// The bounds hold unless one of these does, each of which puts an index out of bounds.
    pub unless: Clause,
    cases: u32,
}

impl Range {
    /// The side on which the bounds always exclude the number, if there is one.
    pub fn excludes(&self, number: &BigInt) -> Option<Side> {
        match () {
            () if !self.unless.is_empty() => None,
            () if *number < self.low => Some(Side::Lower),
            () => (*number > self.high).then_some(Side::Upper),
        }
    }

    pub fn bound(&self, term: Term, side: Side) -> Literal {
        let atom = match side {
            Side::Lower => Term::int(self.low.clone()).at_most(term),
            Side::Upper => term.at_most(Term::int(self.high.clone())),
        };
        Literal::new(atom, true)
    }
}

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
}

#[derive(Default)]
pub struct Ranges(TermMap<Option<Rc<Range>>>);

impl Ranges {
    pub fn known(&self, term: Term) -> Option<&Range> {
        self.0.get(&term)?.as_deref()
    }

    fn of(&mut self, term: Term) -> Option<Rc<Range>> {
        work::tick(8);
        if let Some(known) = self.0.get(&term) {
            return known.clone();
        }
        let range = self.compute(term).map(Rc::new);
        self.0.insert(term, range.clone());
        range
    }

    fn compute(&mut self, term: Term) -> Option<Range> {
        if let Some(number) = term.as_int() {
            let (low, high) = (number.clone(), number.clone());
            return Some(Range { low, high, unless: Vec::new(), cases: 1 });
        }
        let lookup = Lookup::of(term)?;
        let each = lookup.entries.iter().map(|&entry| self.of(lookup.value_at(entry)));
        let each: Vec<Rc<Range>> = each.collect::<Option<_>>()?;
        let mut unless = Vec::new();
        if let Some(index) = lookup.index() {
            unless.push(Literal::new(index.less(Term::int(0)), true));
            unless.push(Literal::new(index.less(Term::int(each.len())), false));
        }
        for literal in each.iter().flat_map(|range| &range.unless) {
            if !unless.contains(literal) {
                unless.push(*literal);
            }
        }
        Some(Range {
            low: each.iter().map(|range| &range.low).min()?.clone(),
            high: each.iter().map(|range| &range.high).max()?.clone(),
            unless,
            cases: each.iter().map(|range| range.cases).fold(0, u32::saturating_add),
        })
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

    /// Ends the waiting. Says whether any chain has waited.
    pub fn define_chains(&mut self) -> bool {
        let waiting = std::mem::take(&mut self.theories.postponed_chains);
        self.theories.defines_chains |= !waiting.is_empty();
        for &node in &waiting {
            self.generation = self.ground(node).generation;
            self.describe_conditional(node);
        }
        !waiting.is_empty()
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

    pub(super) fn describe_lookup(&mut self, node: Node) {
        let term = self.term(node);
        let may_be_lookup = matches!(term.op(), Op::Ite | Op::Get | Op::Select(_) | Op::DerefS);
        if !may_be_lookup || term.sort() != Ty::integer() {
            return;
        }
        let Some(range) = self.knowledge.ranges.of(term).filter(|it| it.cases >= MANY_CASES) else {
            return;
        };
        for side in [Side::Lower, Side::Upper] {
            let clause = range.unless.iter().copied().chain([range.bound(term, side)]);
            let lits = clause.map(|literal| self.lit(literal)).collect();
            self.require(lits, Lemma::Lookup(term, side), Owner::Node(node));
        }
    }
}
