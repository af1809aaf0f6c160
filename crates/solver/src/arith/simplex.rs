//! Feasibility of bounds on linear forms over the rationals (Dutertre and de Moura's simplex).
//!
//! All bounds are integers, so non-basic unknowns keep integer values, and a row with its own
//! denominator holds the only fraction there is. A form has a row only while it is bounded.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustydl_logic::work;

use super::linear::{Linear, Unknown};
use crate::int::Int;
use crate::sat::Lit;
use crate::steps::Steps;

/// Pivots of one check after which Bland's rule takes over, because it cannot cycle.
const FREE_PIVOTS: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub fn opposite(self) -> Side {
        if self == Side::Lower { Side::Upper } else { Side::Lower }
    }

    /// Whether `a` excludes more than `b` when both bound this side.
    pub fn is_tighter(self, a: &Int, b: &Int) -> bool {
        if self == Side::Lower { a > b } else { a < b }
    }
}

#[derive(Clone, Debug)]
pub struct Bound {
    pub value: Int,
    pub reason: Lit,
}

/// One summand of a contradiction: the bound that `reason` puts on `side`, times `weight`.
#[derive(Clone, Debug)]
pub struct Weighted {
    pub reason: Lit,
    pub side: Side,
    pub weight: Int,
}

pub type Farkas = Vec<Weighted>;

/// `denominator * basic = sum`, whose present value is `numerator`.
struct Row {
    denominator: Int,
    sum: Linear,
    numerator: Int,
}

enum State {
    NonBasic(Int),
    Basic(Row),
    /// A form that is not in the tableau.
    Dormant,
}

struct Column {
    state: State,
    bounds: [Option<Bound>; 2],
    /// For a slack unknown, the form that it stands for.
    definition: Option<Linear>,
    /// The basic unknowns whose rows mention this one.
    users: Vec<Unknown>,
    suspected: bool,
}

#[derive(Default)]
pub struct Simplex {
    columns: Vec<Column>,
    /// Holds every basic unknown that is out of bounds.
    suspects: BinaryHeap<Reverse<Unknown>>,
    trail: Vec<(Unknown, Side, Option<Bound>)>,
    /// Entries of rows written so far.
    pub work: Steps,
}

impl Simplex {
    /// A new unknown: free, or standing for a form over free unknowns.
    pub fn add_unknown(&mut self, definition: Option<Linear>) -> Unknown {
        let state = if definition.is_some() { State::Dormant } else { State::NonBasic(Int::ZERO) };
        self.columns.push(Column {
            state,
            bounds: [None, None],
            definition,
            users: Vec::new(),
            suspected: false,
        });
        Unknown::new(self.columns.len() - 1)
    }

    pub fn unknowns(&self) -> impl Iterator<Item = Unknown> + use<> {
        work::tick(self.columns.len() as u64);
        (0..self.columns.len()).map(Unknown::new)
    }

    pub fn definition(&self, unknown: Unknown) -> Option<&Linear> {
        self.columns[unknown.index()].definition.as_ref()
    }

    /// The unknown as a form over free unknowns.
    pub fn form(&self, unknown: Unknown) -> Linear {
        self.definition(unknown).cloned().unwrap_or_else(|| Linear::single(unknown))
    }

    pub fn bound(&self, unknown: Unknown, side: Side) -> Option<&Bound> {
        self.columns[unknown.index()].bounds[side as usize].as_ref()
    }

    /// The value at which the two bounds meet.
    pub fn fixed(&self, unknown: Unknown) -> Option<&Int> {
        let lower = &self.bound(unknown, Side::Lower)?.value;
        (*lower == self.bound(unknown, Side::Upper)?.value).then_some(lower)
    }

    pub fn is_non_basic(&self, unknown: Unknown) -> bool {
        matches!(self.columns[unknown.index()].state, State::NonBasic(_))
    }

    /// The present value, as a numerator and a positive denominator.
    pub fn fraction(&self, unknown: Unknown) -> (Int, Int) {
        let column = &self.columns[unknown.index()];
        match (&column.state, &column.definition) {
            (State::NonBasic(value), _) => (value.clone(), Int::ONE),
            (State::Basic(row), _) => (row.numerator.clone(), row.denominator.clone()),
            (State::Dormant, form) => {
                form.as_ref().map_or((Int::ZERO, Int::ONE), |form| self.fraction_of(form))
            }
        }
    }

    pub fn fraction_of(&self, form: &Linear) -> (Int, Int) {
        let (mut numerator, mut denominator) = (Int::ZERO, Int::ONE);
        work::tick(2 * form.terms().len() as u64);
        for (unknown, coefficient) in form.terms() {
            let (above, below) = self.fraction(*unknown);
            if below == denominator {
                numerator += &(coefficient * &above);
            } else {
                numerator = &(&numerator * &below) + &(&(coefficient * &above) * &denominator);
                denominator = &denominator * &below;
            }
        }
        (numerator, denominator)
    }

    /// The present value, rounded down.
    pub fn value(&self, unknown: Unknown) -> Int {
        let (numerator, denominator) = self.fraction(unknown);
        numerator.div_floor(&denominator)
    }

    pub fn is_fractional(&self, unknown: Unknown) -> bool {
        self.row(unknown).is_some_and(|row| !row.numerator.is_multiple_of(&row.denominator))
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Takes back the bounds since `mark`. Values stay, since looser bounds admit them.
    pub fn undo(&mut self, mark: usize) {
        for (unknown, side, earlier) in self.trail.drain(mark..).rev() {
            self.columns[unknown.index()].bounds[side as usize] = earlier;
        }
    }

    /// Adds a bound, and says whether it is tighter than the one before.
    pub fn assert(&mut self, unknown: Unknown, side: Side, bound: Bound) -> Result<bool, Farkas> {
        if self.bound(unknown, side).is_some_and(|old| !side.is_tighter(&bound.value, &old.value)) {
            return Ok(false);
        }
        if let Some(other) = self.bound(unknown, side.opposite())
            && side.is_tighter(&bound.value, &other.value)
        {
            return Err(vec![
                Weighted { reason: bound.reason, side, weight: Int::ONE },
                Weighted { reason: other.reason, side: side.opposite(), weight: Int::ONE },
            ]);
        }
        let target = bound.value.clone();
        let column = &mut self.columns[unknown.index()];
        self.trail.push((unknown, side, column.bounds[side as usize].replace(bound)));
        match &column.state {
            State::NonBasic(value) if side.is_tighter(&target, value) => {
                self.set_value(unknown, target)
            }
            State::NonBasic(_) => {}
            State::Basic(_) => self.suspect(unknown),
            State::Dormant => self.wake(unknown),
        }
        Ok(true)
    }

    /// Restores all bounds, or finds some that contradict each other. Stops early at `work_limit`.
    pub fn check(&mut self, work_limit: u64) -> Result<(), Farkas> {
        let mut pivots = 0;
        while self.work.get() < work_limit
            && let Some(Reverse(basic)) = self.suspects.pop()
        {
            self.columns[basic.index()].suspected = false;
            let Some((side, target)) = self.violation(basic) else { continue };
            let Some(entering) = self.entering(basic, side, pivots >= FREE_PIVOTS) else {
                self.suspect(basic);
                return Err(self.explain(basic, side));
            };
            self.pivot(basic, entering, target);
            pivots += 1;
        }
        Ok(())
    }

    /// Moves a non-basic unknown to `value` if that breaks no bound and makes no new fraction.
    pub fn try_move(&mut self, unknown: Unknown, value: Int) -> bool {
        let State::NonBasic(old) = &self.columns[unknown.index()].state else { return false };
        let change = &value - old;
        let admits = |user: Unknown, numerator: &Int, denominator: &Int| {
            self.broken_bound(user, numerator, denominator).is_none()
        };
        let harmless = admits(unknown, &value, &Int::ONE)
            && self.columns[unknown.index()].users.iter().all(|&user| {
                let Some(row) = self.row(user) else { return true };
                let Some(coefficient) = row.sum.coefficient(unknown) else { return true };
                let numerator = &row.numerator + &(coefficient * &change);
                admits(user, &numerator, &row.denominator)
                    && (numerator.is_multiple_of(&row.denominator) || self.is_fractional(user))
            });
        if harmless {
            self.set_value(unknown, value);
        }
        harmless
    }

    /// The non-basic unknowns that the value of `unknown` follows.
    pub fn levers(&self, unknown: Unknown) -> Vec<Unknown> {
        self.row(unknown).map_or_else(|| vec![unknown], |row| row.sum.unknowns().collect())
    }

    fn row(&self, unknown: Unknown) -> Option<&Row> {
        match &self.columns[unknown.index()].state {
            State::Basic(row) => Some(row),
            _ => None,
        }
    }

    fn take_row(&mut self, unknown: Unknown) -> Option<Row> {
        match std::mem::replace(&mut self.columns[unknown.index()].state, State::Dormant) {
            State::Basic(row) => Some(row),
            other => {
                self.columns[unknown.index()].state = other;
                None
            }
        }
    }

    fn put_row(&mut self, basic: Unknown, mut row: Row) {
        let divisor = row.sum.gcd_with(row.denominator.clone());
        row.sum.divide(&divisor);
        row.denominator = row.denominator.div_floor(&divisor);
        row.numerator = row.sum.evaluate(|unknown| self.value(unknown));
        let limbs = row.denominator.bits() / 32;
        self.work += (1 + row.sum.terms().len() as u64) * (1 + limbs + limbs * limbs / 8);
        self.columns[basic.index()].state = State::Basic(row);
        self.suspect(basic);
    }

    fn suspect(&mut self, basic: Unknown) {
        if !self.columns[basic.index()].suspected && self.violation(basic).is_some() {
            self.columns[basic.index()].suspected = true;
            self.suspects.push(Reverse(basic));
        }
    }

    fn broken_bound(
        &self,
        unknown: Unknown,
        numerator: &Int,
        denominator: &Int,
    ) -> Option<(Side, Int)> {
        [Side::Lower, Side::Upper].into_iter().find_map(|side| {
            let bound = &self.bound(unknown, side)?.value;
            let broken = if denominator.is_one() {
                side.is_tighter(bound, numerator)
            } else {
                side.is_tighter(&(bound * denominator), numerator)
            };
            broken.then(|| (side, bound.clone()))
        })
    }

    fn violation(&self, basic: Unknown) -> Option<(Side, Int)> {
        let row = self.row(basic)?;
        self.broken_bound(basic, &row.numerator, &row.denominator)
    }

    fn set_value(&mut self, unknown: Unknown, value: Int) {
        let change = &value - &self.value(unknown);
        self.columns[unknown.index()].state = State::NonBasic(value);
        for at in 0..self.columns[unknown.index()].users.len() {
            let user = self.columns[unknown.index()].users[at];
            if let State::Basic(row) = &mut self.columns[user.index()].state
                && let Some(coefficient) = row.sum.coefficient(unknown)
            {
                row.numerator += &(coefficient * &change);
            }
            self.work += 1;
            self.suspect(user);
        }
    }

    /// Writes the row of a dormant form.
    fn wake(&mut self, slack: Unknown) {
        let mut row = Row { denominator: Int::ONE, sum: Linear::default(), numerator: Int::ZERO };
        for (unknown, coefficient) in self.definition(slack).map_or(&[][..], Linear::terms) {
            let factor = coefficient * &row.denominator;
            match self.row(*unknown) {
                None => row.sum.add_term(*unknown, factor),
                Some(inner) => {
                    row.sum.scale(&inner.denominator);
                    row.sum.add_multiple(&factor, &inner.sum);
                    row.denominator = &row.denominator * &inner.denominator;
                }
            }
        }
        row.sum.unknowns().for_each(|unknown| self.columns[unknown.index()].users.push(slack));
        self.put_row(slack, row);
    }

    /// The side on which a summand stops its row from moving away from the bound on `side`.
    fn obstacle(side: Side, coefficient: &Int) -> Side {
        if coefficient.is_negative() { side } else { side.opposite() }
    }

    fn entering(&self, basic: Unknown, side: Side, by_bland: bool) -> Option<Unknown> {
        let mut movable = self.row(basic)?.sum.terms().iter().filter(|(unknown, coefficient)| {
            let obstacle = self.bound(*unknown, Self::obstacle(side, coefficient));
            obstacle.is_none_or(|bound| bound.value != self.value(*unknown))
        });
        let chosen = if by_bland {
            movable.next()
        } else {
            movable.min_by_key(|(unknown, coefficient)| {
                (!coefficient.is_unit(), self.columns[unknown.index()].users.len())
            })
        };
        chosen.map(|(unknown, _)| *unknown)
    }

    fn explain(&self, basic: Unknown, side: Side) -> Farkas {
        let Some(row) = self.row(basic) else { return Vec::new() };
        let summands =
            row.sum.terms().iter().map(|(unknown, c)| (*unknown, Self::obstacle(side, c), c.abs()));
        summands
            .chain([(basic, side, row.denominator.clone())])
            .filter_map(|(unknown, side, weight)| {
                Some(Weighted { reason: self.bound(unknown, side)?.reason, side, weight })
            })
            .collect()
    }

    fn pivot(&mut self, leaving: Unknown, entering: Unknown, target: Int) {
        let Some(Row { denominator, mut sum, .. }) = self.take_row(leaving) else { return };
        let Some(coefficient) = sum.remove(entering) else { return };
        for unknown in sum.unknowns() {
            let users = &mut self.columns[unknown.index()].users;
            users.iter_mut().filter(|user| **user == leaving).for_each(|user| *user = entering);
        }
        sum.add_term(leaving, -&denominator);
        if coefficient.is_positive() {
            sum.scale(&Int::MINUS_ONE);
        }
        let solved = Row { denominator: coefficient.abs(), sum, numerator: Int::ZERO };
        self.columns[leaving.index()].state = State::NonBasic(target);
        self.columns[leaving.index()].users.push(entering);
        for user in std::mem::take(&mut self.columns[entering.index()].users) {
            self.substitute(user, entering, &solved);
        }
        self.put_row(entering, solved);
    }

    /// Replaces `unknown` in the row of `user`, or drops that row if nothing needs it.
    fn substitute(&mut self, user: Unknown, unknown: Unknown, solved: &Row) {
        let Some(mut row) = self.take_row(user) else { return };
        let Some(factor) = row.sum.remove(unknown) else { return };
        let column = &self.columns[user.index()];
        let idle = column.definition.is_some() && column.bounds.iter().all(Option::is_none);
        let mut note = |changed: Unknown, appeared: bool| {
            let users = &mut self.columns[changed.index()].users;
            if appeared {
                users.push(user);
            } else if let Some(at) = users.iter().rposition(|other| *other == user) {
                users.swap_remove(at);
            }
        };
        if idle {
            return row.sum.unknowns().for_each(|other| note(other, false));
        }
        row.sum.scale(&solved.denominator);
        row.denominator = &row.denominator * &solved.denominator;
        row.sum.add_multiple_noting(&factor, &solved.sum, note);
        self.put_row(user, row);
    }
}
