//! Bounds on a number that is looked up among many literals: in a constant table, or in a chain of
//! conditionals such as the discriminant of an enum. They save the search a case for each entry.

use std::rc::Rc;

use num_bigint::BigInt;
use rustydl_kernel::{Clause, Literal};
use rustydl_logic::{Op, Term, TermMap, Ty, work};

use super::sequences::{LONG_TABLE, literal_length};
use crate::arith::simplex::Side;
use crate::egraph::Node;
use crate::model::{Model, Value};
use crate::proof::Lemma;
use crate::search::Search;
use crate::search::agenda::Owner;

/// The search goes through fewer cases than this by itself.
pub(super) const MANY_CASES: u32 = 16;

pub type Positions = std::ops::Range<usize>;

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
    pub(super) cases: u32,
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
        bound(term, side, if side == Side::Lower { &self.low } else { &self.high })
    }
}

fn bound(term: Term, side: Side, limit: &BigInt) -> Literal {
    let limit = Term::int(limit.clone());
    Literal::new(if side == Side::Lower { limit.at_most(term) } else { term.at_most(limit) }, true)
}

/// The literals of which one is true if the index is not among these positions.
fn outside(index: Term, positions: &Positions) -> [Literal; 2] {
    let below = |end: usize| index.less(Term::int(end));
    [Literal::new(below(positions.start), true), Literal::new(below(positions.end), false)]
}

/// A bound on a read from a table, while its index is among some positions.
pub struct Stretch {
    pub read: Term,
    pub positions: Positions,
    pub side: Side,
    pub bound: Literal,
}

/// The elements of such a table are never listed for a read: [`Search::correct_reads`] does better.
pub(super) fn is_long_table_of_numbers(term: Term) -> bool {
    work::tick(term.args().len() as u64 / 4);
    matches!(term.op(), Op::Sequence(_) | Op::Text(_))
        && literal_length(term) > LONG_TABLE
        && term.args().iter().all(|element| element.as_int().is_some())
}

#[derive(Default)]
pub struct Ranges(TermMap<Option<Rc<Range>>>);

impl Ranges {
    pub fn known(&self, term: Term) -> Option<&Range> {
        self.0.get(&term)?.as_deref()
    }

    pub(super) fn of(&mut self, term: Term) -> Option<Rc<Range>> {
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
            unless.extend(outside(index, &(0..each.len())));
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
    /// Where the model reads a wrong number from a long table, rules that number out for the widest
    /// stretch around the index that lies wholly above or below it. Says whether there was any.
    pub fn correct_reads(&mut self, model: &Model) -> bool {
        let reads =
            self.agenda.needed_nodes.iter().filter(|&&node| self.term(node).op() == Op::Get);
        let wrong = reads.filter_map(|&read| Some((read, self.stretch_against(read, model)?)));
        let wrong: Vec<(Node, Stretch)> = wrong.collect();
        let is_any = !wrong.is_empty();
        for (read, stretch) in wrong {
            self.generation = self.ground(read).generation;
            let clause = outside(stretch.read.args()[1], &stretch.positions)
                .into_iter()
                .chain([stretch.bound]);
            let lits = self.deriving(|search| clause.map(|literal| search.lit(literal)).collect());
            self.require(lits, Lemma::Stretch(stretch), Owner::Node(read));
        }
        is_any
    }

    fn stretch_against(&self, node: Node, model: &Model) -> Option<Stretch> {
        let read = Some(self.term(node)).filter(|read| is_long_table_of_numbers(read.args()[0]))?;
        let number = |node: Node| model.at(node).and_then(Value::as_int);
        let at = number(self.egraph.arguments(node)[1])?.to_u32()? as usize;
        let (value, entries) = (number(node)?.to_big(), Lookup::of(read)?.entries);
        let order = |at: usize| Some(entries.get(at)?.as_int()?.cmp(&value));
        let own = order(at).filter(|order| order.is_ne())?;
        let differs = |at: &usize| order(*at) != Some(own);
        let start = (0..at).rev().find(differs).map_or(0, |before| before + 1);
        let positions = start..(at..).find(differs)?;
        work::tick(4 * positions.len() as u64);
        let inside = entries[positions.clone()].iter().filter_map(|entry| entry.as_int());
        let (side, limit) =
            if own.is_gt() { (Side::Lower, inside.min()?) } else { (Side::Upper, inside.max()?) };
        Some(Stretch { read, positions, side, bound: bound(read, side, limit) })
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
