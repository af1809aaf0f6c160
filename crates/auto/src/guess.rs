//! Candidates for the invariants and the variant of a loop. Those that fail are dropped later.

use rustydl_kernel::{Rejection, State, evaluated, simplified, written_places};
use rustydl_logic::{Op, Term, Ty, TyKind};

use crate::sketch::Sketch;

const MAX_INVARIANTS: usize = 90;
const MAX_VARIANTS: usize = 8;
/// Relations between two counters are tried for this many of them.
const MAX_PAIRED: usize = 5;

pub(crate) struct Guesses<'a> {
    sketch: &'a Sketch,
    state: State,
    /// The integers that the loop may change, lengths included.
    counters: Vec<(Term, Ty)>,
    /// Its other parts.
    others: Vec<Term>,
}

impl<'a> Guesses<'a> {
    pub fn about(sketch: &'a Sketch, body: Term, state: State) -> Result<Guesses<'a>, Rejection> {
        let mut guesses = Guesses { sketch, state, counters: Vec::new(), others: Vec::new() };
        for (reference, ty) in written_places(body, state)? {
            guesses.add_parts(simplified(reference.deref_mutable()), ty, 0);
        }
        Ok(guesses)
    }

    fn add_parts(&mut self, term: Term, ty: Ty, depth: u32) {
        let is_struct = ty.variant_count() == Some(1) && depth < 4;
        match ty.kind() {
            TyKind::Int(_) | TyKind::Integer => self.counters.push((term, ty)),
            _ if is_struct => {
                for (at, &field) in (0..).zip(ty.fields(0).unwrap_or(&[])) {
                    self.add_parts(term.select(0, at), field, depth + 1);
                }
            }
            _ if ty.holds_mut() => {}
            kind => {
                self.others.push(term);
                match kind {
                    TyKind::Vec(_) | TyKind::Seq(_) => {
                        self.counters.push((term.length(), Ty::integer()))
                    }
                    TyKind::Shared(of) if matches!(of.kind(), TyKind::Slice(_)) => {
                        self.counters.push((term.deref_shared().length(), Ty::integer()));
                    }
                    _ => {}
                }
            }
        }
    }

    /// The value before the loop, if it can be spoken of later.
    fn initial(&self, term: Term) -> Option<Term> {
        let value = evaluated(term, self.state);
        (value.is_rigid() && !matches!(value.op(), Op::Uninit(_))).then_some(value)
    }

    fn changes(&self, term: Term) -> bool {
        let parts = self.counters.iter().map(|it| it.0).chain(self.others.iter().copied());
        term.has(rustydl_logic::Flags::DEREF_MUT) || parts.into_iter().any(|it| term.mentions(it))
    }

    /// The guesses that are not yet known to be wrong, each with a number that is the same in every
    /// run. They add to the invariant that is given.
    pub fn invariants(&self, given: Term, is_wrong: impl Fn(usize) -> bool) -> Vec<(usize, Term)> {
        let (mut known, mut chosen) = (given.unlabelled().conjuncts(), Vec::new());
        let mut numbers = 0..;
        for ladder in self.ladders() {
            let numbered: Vec<(Term, usize)> =
                ladder.into_iter().map(Term::fold_all).zip(&mut numbers).collect();
            let may_hold = |&(guess, number): &(Term, usize)| {
                !is_wrong(number) && evaluated(guess, self.state).as_bool() != Some(false)
            };
            let Some((guess, number)) = numbered.into_iter().find(may_hold) else { continue };
            if guess.as_bool().is_none() && !known.contains(&guess) && chosen.len() < MAX_INVARIANTS
            {
                known.push(guess);
                chosen.push((number, guess));
            }
        }
        chosen
    }

    /// In each ladder a guess is tried only once the stronger ones before it have failed.
    fn ladders(&self) -> Vec<Vec<Term>> {
        let unmoved =
            |term: Term| self.initial(term).map_or(Term::bool(false), |it| term.equals(it));
        let mut all = Vec::new();
        for &(a, b) in
            self.sketch.exits.iter().filter(|it| self.changes(it.0) || self.changes(it.1))
        {
            let moving = Term::all([a, b].into_iter().filter(|&it| self.changes(it)).map(unmoved));
            let nearly = a.at_most(b.plus(Term::int(1)));
            all.push(vec![a.at_most(b), a.at_most(b).or(moving), nearly, nearly.or(moving)]);
            all.push(vec![b.at_most(a)]);
        }
        let started = |&(counter, _): &(Term, Ty)| Some((counter, self.initial(counter)?));
        let counters: Vec<(Term, Term)> = self.counters.iter().filter_map(started).collect();
        for &(counter, first) in &counters {
            all.extend([vec![first.at_most(counter)], vec![counter.at_most(first)]]);
        }
        all.extend(self.others.iter().map(|&other| vec![unmoved(other)]));
        let is_index = |it: &&(Term, Ty)| it.1.as_int().is_some_and(|int| int.pointer_sized);
        for &(_, length, _) in &self.sketch.indexed {
            for &(index, _) in self.counters.iter().filter(is_index) {
                let (below, within) = (index.less(length), index.at_most(length));
                all.push(vec![below, below.or(unmoved(index)), within, within.or(unmoved(index))]);
            }
        }
        let paired = &counters[..counters.len().min(MAX_PAIRED)];
        let moved = |&(counter, first): &(Term, Term)| counter.minus(first);
        for (at, a) in paired.iter().enumerate() {
            let steps =
                self.sketch.increments.iter().filter(|it| it.0 == a.0 && !self.changes(it.1));
            let steps: Vec<Term> = steps.map(|it| it.1).filter(|&it| it != Term::int(1)).collect();
            for (other, b) in paired.iter().enumerate().filter(|it| it.0 != at) {
                let (rise, fall) = (moved(b), b.1.minus(b.0));
                all.extend([rise, fall].map(|it| vec![moved(a).at_most(it)]));
                all.extend((at < other).then(|| vec![fall.at_most(moved(a))]));
                for scaled in steps.iter().flat_map(|step| [step.times(rise), step.times(fall)]) {
                    all.push(vec![moved(a).equals(scaled), moved(a).at_most(scaled)]);
                }
                for c in paired.iter().skip(other + 1).filter(|c| c.0 != a.0 && paired.len() <= 4) {
                    all.push(vec![moved(a).equals(rise.plus(moved(c)))]);
                }
            }
        }
        all.extend(self.unchanged_elements().into_iter().map(|guess| vec![guess]));
        all
    }

    /// A sequence that is written at a counter keeps what the counter has not yet passed.
    fn unchanged_elements(&self) -> Vec<Term> {
        let mut all = Vec::new();
        for &(sequence, _, index) in &self.sketch.indexed {
            let value = |term: Term| evaluated(term, self.state);
            let is_written = self.others.iter().any(|&other| value(other) == value(sequence));
            let index = index.filter(|&index| self.changes(index) && index.op() != Op::Get);
            let Some((index, start)) = index.and_then(|it| Some((it, self.initial(it)?))) else {
                continue;
            };
            let Some(first) = self.initial(sequence).filter(|_| is_written) else { continue };
            let at = Term::constant("k", Ty::integer());
            let same = sequence.get(at).equals(first.get(at));
            let rising = at.less(start).or(index.at_most(at));
            let falling = at.at_most(index).or(start.less(at));
            all.extend([rising, falling].map(|outside| Term::forall(at, outside.implies(same))));
        }
        all
    }

    /// The likeliest first.
    pub fn variants(&self) -> Vec<Term> {
        let compared = || {
            let all = self.sketch.exits.iter().chain(&self.sketch.comparisons);
            all.filter(|&&(a, b)| self.changes(a) || self.changes(b))
        };
        let is_added_to = |term: Term| self.sketch.increments.iter().any(|it| it.0 == term);
        let mut all: Vec<Term> = Vec::new();
        for &(a, b) in compared().take(self.sketch.exits.len()) {
            all.extend(if is_added_to(b) {
                [a.minus(b), b.minus(a)]
            } else {
                [b.minus(a), a.minus(b)]
            });
        }
        for &(counter, ty) in &self.counters {
            // An integer that only moves one way reaches the end of its type.
            all.push(match ty.as_int() {
                Some(int) if is_added_to(counter) => Term::int(int.max()).minus(counter),
                Some(int) => counter.minus(Term::int(int.min())),
                None => counter,
            });
        }
        let is_data = |it: &&Term| it.ty().contains(|ty| matches!(ty.kind(), TyKind::Adt(_)));
        all.extend(self.others.iter().filter(is_data));
        if let [(a, b), (c, d), ..] = self.sketch.exits[..] {
            all.insert(all.len().min(1), b.minus(a).plus(d.minus(c)));
        }
        if let [(a, _), (b, _), ..] = self.counters[..] {
            all.push(a.plus(b));
        }
        // Any variant will do for a loop that never starts a second round.
        all.push(Term::int(0));
        let mut distinct = Vec::new();
        for variant in all.into_iter().map(Term::fold_all) {
            distinct.extend((!distinct.contains(&variant)).then_some(variant));
        }
        distinct.truncate(MAX_VARIANTS);
        distinct
    }
}
