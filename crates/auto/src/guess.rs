//! Candidates for the invariants and the variant of a loop. `choices` drops those that fail.

use rustydl_kernel::{Rejection, State, evaluated, simplified, written_places};
use rustydl_logic::{BigInt, IntTy, Op, Term, Ty, TyKind};

use crate::partial::Progress;
use crate::sketch::{Increment, Sketch};

const MAX_INVARIANTS: usize = 90;
const MAX_VARIANTS: usize = 8;
/// Relations between two counters are tried for this many of them.
const MAX_PAIRED: usize = 5;

/// Guesses of which each is tried only once the stronger ones before it have failed.
type WeakeningChain = Vec<Term>;

/// An integer that the loop may change, with its value before the loop.
struct Counter {
    term: Term,
    ty: Ty,
    first: Term,
}

impl Counter {
    fn moved(&self) -> Term {
        self.term.minus(self.first)
    }
}

pub(crate) struct Guesses<'a> {
    sketch: &'a Sketch,
    state: State,
    /// The integers that the loop may change, lengths included.
    counters: Vec<(Term, Ty)>,
    /// Its other parts.
    others: Vec<Term>,
    from_postcondition: Vec<Term>,
}

impl<'a> Guesses<'a> {
    pub fn about(sketch: &'a Sketch, body: Term, state: State) -> Result<Guesses<'a>, Rejection> {
        let (counters, others, from_postcondition) = Default::default();
        let mut guesses = Guesses { sketch, state, counters, others, from_postcondition };
        for (reference, ty) in written_places(body, state)? {
            guesses.add_parts(simplified(reference.deref_mutable()), ty, 0);
        }
        Ok(guesses)
    }

    pub fn aim_at(&mut self, post: Term, result: Term) {
        let counters = self.counters.iter().map(|it| it.0);
        let changed: Vec<Term> = counters.chain(self.others.iter().copied()).collect();
        let sides = self.sketch.exits.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
        let exits =
            sides.filter(|it| changed.contains(&it.0) && !changed.contains(&it.1)).collect();
        let progress = Progress { state: self.state, exits, changed: &changed };
        self.from_postcondition = progress.guesses(post, result);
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
        for chain in self.chains() {
            let numbered: Vec<(Term, usize)> =
                chain.into_iter().map(Term::fold_all).zip(&mut numbers).collect();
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

    fn unmoved(&self, term: Term) -> Term {
        self.initial(term).map_or(Term::bool(false), |first| term.equals(first))
    }

    fn chains(&self) -> Vec<WeakeningChain> {
        let started =
            |&(term, ty): &(Term, Ty)| Some(Counter { term, ty, first: self.initial(term)? });
        let counters: Vec<Counter> = self.counters.iter().filter_map(started).collect();
        let paired = &counters[..counters.len().min(MAX_PAIRED)];
        let unchanged = self.others.iter().map(|&other| self.unmoved(other));
        let singles = unchanged.chain(self.unchanged_elements()).chain(self.element_bounds(paired));
        let singles = singles.chain(self.from_postcondition.iter().copied());
        let singles = singles.map(|guess| vec![guess]).collect();
        [self.exit_bounds(), self.counter_bounds(&counters), singles, self.rates(paired)].concat()
    }

    /// The two sides of a test do not pass each other.
    fn exit_bounds(&self) -> Vec<WeakeningChain> {
        let exits = self.sketch.exits.iter().filter(|it| self.changes(it.0) || self.changes(it.1));
        let chains = exits.flat_map(|&(a, b)| {
            let moving = [a, b].into_iter().filter(|&side| self.changes(side));
            let unmoved = Term::all(moving.map(|side| self.unmoved(side)));
            let (within, nearly) = (a.at_most(b), a.at_most(b.plus(Term::int(1))));
            [vec![within, within.or(unmoved), nearly, nearly.or(unmoved)], vec![b.at_most(a)]]
        });
        chains.collect()
    }

    /// A counter moves one way, or stays within a length or a modulus.
    fn counter_bounds(&self, counters: &[Counter]) -> Vec<WeakeningChain> {
        let mut all = Vec::new();
        let nothing_moved = Term::all(counters.iter().map(|it| it.term.equals(it.first)));
        for &Counter { term, first, .. } in counters {
            let mut rising = vec![first.at_most(term)];
            if !self.sketch.is_opaque && self.sketch.counters.is_empty() {
                rising.push(Term::int(0).less(term).or(nothing_moved));
            }
            all.extend([rising, vec![term.at_most(first)]]);
            // A loop that tests for zero at its end never starts a round there.
            let ends_at_zero = self.sketch.exits.contains(&(term, Term::int(0)));
            all.extend(ends_at_zero.then(|| vec![Term::int(0).less(term)]));
        }
        for &(place, most) in self.sketch.ceilings.iter().filter(|it| !self.changes(it.1)) {
            all.push(vec![place.at_most(most), place.at_most(most).or(self.unmoved(place))]);
        }
        let is_index = |it: &&(Term, Ty)| it.1.as_int().is_some_and(|int| int.pointer_sized);
        for &(_, length, _) in &self.sketch.indexed {
            for &(index, _) in self.counters.iter().filter(is_index) {
                let (below, within) = (index.less(length), index.at_most(length));
                let unmoved = self.unmoved(index);
                all.push(vec![below, below.or(unmoved), within, within.or(unmoved)]);
            }
        }
        all
    }

    /// How far one counter moves while another takes a step.
    fn rates(&self, counters: &[Counter]) -> Vec<WeakeningChain> {
        let mut all = Vec::new();
        for (at, a) in counters.iter().enumerate() {
            for (other, b) in counters.iter().enumerate().filter(|it| it.0 != at) {
                let (rise, fall) = (b.moved(), b.first.minus(b.term));
                all.extend([rise, fall].map(|it| vec![a.moved().at_most(it)]));
                all.extend((at < other).then(|| vec![fall.at_most(a.moved())]));
                all.extend([rise, fall].into_iter().flat_map(|steps| self.sums(a, steps)));
                let thirds = counters.iter().skip(other + 1).filter(|c| c.term != a.term);
                for c in thirds.filter(|_| counters.len() <= 4) {
                    all.push(vec![a.moved().equals(rise.plus(c.moved()))]);
                }
            }
        }
        all
    }

    /// What this many additions can do to a counter.
    fn sums(&self, sum: &Counter, steps: Term) -> Vec<WeakeningChain> {
        let Some(int) = sum.ty.as_int() else { return Vec::new() };
        let increments: Vec<&Increment> =
            self.sketch.increments.iter().filter(|it| it.place == sum.term).collect();
        let fixed =
            |it: &Increment| it.amount.filter(|&it| !self.changes(it) && it.op() != Op::Get);
        let mut all = Vec::new();
        for amount in increments.iter().filter_map(|it| fixed(it)).filter(|&it| it != Term::int(1))
        {
            all.push(vec![
                sum.moved().equals(amount.times(steps)),
                sum.moved().at_most(amount.times(steps)),
            ]);
        }
        let lowers = |it: &&(Term, Term)| it.0 == sum.term && !self.changes(it.1);
        for &(_, amount) in self.sketch.decrements.iter().filter(lowers) {
            all.push(vec![sum.first.minus(sum.term).equals(amount.times(steps))]);
        }
        let varying = increments.iter().filter(|it| fixed(it).is_none()).map(|it| it.range.clone());
        let hidden = (self.sketch.is_opaque && increments.is_empty() && !int.pointer_sized)
            .then(|| (int.min(), int.max()));
        for (least, most) in varying.chain(hidden) {
            // An amount that fills the sum's type has most likely been widened out of sight.
            let narrower = [8, 16, 32, 64].into_iter().filter(|&bits| bits < int.bits);
            let sizes: Vec<BigInt> = match most < int.max() {
                true => vec![most.max(-&least)],
                false => narrower.map(|bits| IntTy::new(false, bits).max()).collect(),
            };
            let spans = || sizes.iter().map(|size| Term::int(size.clone()).times(steps));
            all.push(spans().map(|span| sum.moved().at_most(span)).collect());
            if least < BigInt::ZERO {
                all.push(spans().map(|span| sum.first.minus(span).at_most(sum.term)).collect());
            }
        }
        all
    }

    /// Each element of a sequence keeps its length, or grows no faster than a counter.
    fn element_bounds(&self, counters: &[Counter]) -> Vec<Term> {
        let (at, mut all) = (Term::constant("k", Ty::integer()), Vec::new());
        let each = |of: Term, claim: Term| {
            Term::forall(at, Term::int(0).at_most(at).and(at.less(of.length())).implies(claim))
        };
        let is_nested = |it: &&Term| it.sort().element().is_some_and(|of| of.element().is_some());
        for &rows in self.others.iter().filter(is_nested) {
            let same = |first: Term| rows.get(at).length().equals(first.get(at).length());
            all.extend(self.initial(rows).map(|first| each(rows, same(first))));
        }
        for &(tally, most) in &self.sketch.tallies {
            let Some(first) = self.initial(tally) else { continue };
            let limit = |counter: &Counter| first.get(at).plus(most.times(counter.moved()));
            all.extend(counters.iter().map(|it| each(tally, tally.get(at).at_most(limit(it)))));
        }
        all
    }

    /// A sequence that is written at a counter keeps what the counter has not yet passed.
    fn unchanged_elements(&self) -> Vec<Term> {
        let mut written: Vec<_> = self.sketch.indexed.iter().map(|it| (it.0, it.2)).collect();
        // An iterator hides its index.
        if let ([], Some(&(counter, _))) = (&written[..], self.sketch.exits.first()) {
            let sequences = self.others.iter().filter(|it| it.sort().element().is_some());
            written.extend(sequences.map(|&sequence| (sequence, Some(counter))));
        }
        let mut all = Vec::new();
        for (sequence, index) in written {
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
        let is_added_to = |term: Term| self.sketch.increments.iter().any(|it| it.place == term);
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
