//! Clauses, the assignment and unit propagation. Every clause remembers where it came from.

mod analyse;
mod order;

use std::ops::Not;

use rustydl_logic::work;

use crate::steps::Steps;
pub use order::Order;

index_type! {
    /// A propositional variable.
    Var
}

index_type! {
    ClauseId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(u32);

impl Lit {
    pub fn positive(var: Var) -> Lit {
        Lit((var.index() as u32) << 1)
    }

    pub fn var(self) -> Var {
        Var::new(self.index() >> 1)
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// This literal if `keep` is true, and its negation if not.
    pub fn signed(self, keep: bool) -> Lit {
        if keep { self } else { !self }
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Lit {
    type Output = Lit;
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

pub enum Origin<L> {
    Lemma(L),
    /// With the clause's literals false, these propagate in order and the last is falsified.
    Resolved(Vec<ClauseId>),
}

pub struct Clause<L> {
    pub lits: Vec<Lit>,
    pub origin: Origin<L>,
}

/// Why a literal is true. A theory gives its clause only when a conflict needs it.
#[derive(Clone, Copy)]
pub enum Reason<T> {
    Decision,
    Clause(ClauseId),
    Theory(T),
}

struct Assignment<T> {
    level: u32,
    position: u32,
    reason: Reason<T>,
    /// The unit clause of a literal at level zero, once it was needed.
    unit: Option<ClauseId>,
    seen: bool,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseId,
    /// Another literal of the clause; if it is true the clause need not be read.
    blocker: Lit,
}

/// `L` justifies a lemma, and `T` is a theory's note on a literal that it implied.
pub struct Sat<L, T> {
    clauses: Vec<Clause<L>>,
    values: Vec<Option<bool>>,
    assignments: Vec<Assignment<T>>,
    watches: Vec<Vec<Watch>>,
    trail: Vec<Lit>,
    level_starts: Vec<usize>,
    propagated: usize,
    /// Added clauses that may be unit or false under the assignment.
    unsettled: Vec<ClauseId>,
    /// Unit clauses added above level zero, which backtracking must not lose.
    late_units: Vec<ClauseId>,
    pub order: Order,
    pub work: Steps,
}

impl<L, T: Copy> Sat<L, T> {
    pub fn new() -> Self {
        Sat {
            clauses: Vec::new(),
            values: Vec::new(),
            assignments: Vec::new(),
            watches: Vec::new(),
            trail: Vec::new(),
            level_starts: Vec::new(),
            propagated: 0,
            unsettled: Vec::new(),
            late_units: Vec::new(),
            order: Order::default(),
            work: Steps::default(),
        }
    }

    pub fn add_var(&mut self) -> Var {
        self.values.extend([None, None]);
        self.watches.extend([Vec::new(), Vec::new()]);
        self.assignments.push(Assignment {
            level: 0,
            position: 0,
            reason: Reason::Decision,
            unit: None,
            seen: false,
        });
        self.order.add_var();
        Var::new(self.assignments.len() - 1)
    }

    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.values[lit.index()]
    }

    pub fn is_true(&self, lit: Lit) -> bool {
        self.value(lit) == Some(true)
    }

    pub fn level(&self) -> usize {
        self.level_starts.len()
    }

    pub fn level_of(&self, lit: Lit) -> usize {
        self.assignments[lit.var().index()].level as usize
    }

    pub fn reason(&self, lit: Lit) -> Reason<T> {
        self.assignments[lit.var().index()].reason
    }

    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    pub fn clause(&self, id: ClauseId) -> &Clause<L> {
        &self.clauses[id.index()]
    }

    /// Stores a clause for the proof alone.
    pub fn record(&mut self, mut lits: Vec<Lit>, origin: Origin<L>) -> ClauseId {
        work::tick(8 + lits.len() as u64);
        lits.sort_unstable();
        lits.dedup();
        self.clauses.push(Clause { lits, origin });
        ClauseId::new(self.clauses.len() - 1)
    }

    /// Lets a recorded clause take part in propagation, at any level.
    pub fn attach(&mut self, id: ClauseId) {
        self.unsettled.push(id);
        let mut lits = std::mem::take(&mut self.clauses[id.index()].lits);
        lits.sort_by_key(|lit| match self.value(*lit) {
            Some(false) => usize::MAX - self.level_of(*lit),
            Some(true) => 0,
            None => 1,
        });
        if let [first, second, ..] = lits[..] {
            self.watches[first.index()].push(Watch { clause: id, blocker: second });
            self.watches[second.index()].push(Watch { clause: id, blocker: first });
        } else if self.level() > 0 {
            self.late_units.push(id);
        }
        self.clauses[id.index()].lits = lits;
    }

    pub fn assign(&mut self, lit: Lit, reason: Reason<T>) {
        self.values[lit.index()] = Some(true);
        self.values[(!lit).index()] = Some(false);
        let (level, position) = (self.level() as u32, self.trail.len() as u32);
        self.assignments[lit.var().index()] =
            Assignment { level, position, reason, unit: None, seen: false };
        self.trail.push(lit);
    }

    pub fn decide(&mut self, lit: Lit) {
        self.level_starts.push(self.trail.len());
        self.assign(lit, Reason::Decision);
    }

    /// Goes back to a lower level.
    pub fn backtrack(&mut self, level: usize) {
        work::tick(2 * (self.trail.len() - self.level_starts[level]) as u64);
        for lit in self.trail.drain(self.level_starts[level]..) {
            self.values[lit.index()] = None;
            self.values[(!lit).index()] = None;
            self.order.insert(lit.var());
        }
        self.level_starts.truncate(level);
        self.propagated = self.propagated.min(self.trail.len());
        self.unsettled.extend(&self.late_units);
        if level == 0 {
            self.late_units.clear();
        }
    }

    /// Whether going back to level zero would cost less than asserting them again and again.
    pub fn has_many_late_units(&self) -> bool {
        self.late_units.len() > 16
    }

    pub fn is_settled(&self) -> bool {
        self.unsettled.is_empty() && self.propagated == self.trail.len()
    }

    /// Propagates to a fixed point, or returns a false clause.
    pub fn propagate(&mut self) -> Result<(), ClauseId> {
        while let Some(id) = self.unsettled.pop() {
            self.settle(id).inspect_err(|_| self.unsettled.push(id))?;
        }
        while let Some(&lit) = self.trail.get(self.propagated) {
            let mut watches = std::mem::take(&mut self.watches[(!lit).index()]);
            self.work += 1 + watches.len() as u64 / 4;
            let mut conflict = Ok(());
            watches.retain_mut(|watch| {
                conflict.is_err()
                    || self.is_true(watch.blocker)
                    || self.visit(watch, !lit).unwrap_or_else(|id| {
                        conflict = Err(id);
                        true
                    })
            });
            self.watches[(!lit).index()] = watches;
            conflict?;
            self.propagated += 1;
        }
        Ok(())
    }

    /// Propagates a clause that is unit, and reports one that is false.
    pub fn settle(&mut self, id: ClauseId) -> Result<(), ClauseId> {
        work::tick(2 + self.clause(id).lits.len() as u64 / 8);
        let mut open = self.clause(id).lits.iter().filter(|lit| self.value(**lit) != Some(false));
        match (open.next().copied(), open.next()) {
            (None, _) => return Err(id),
            (Some(lit), None) if !self.is_true(lit) => self.assign(lit, Reason::Clause(id)),
            _ => {}
        }
        Ok(())
    }

    /// Handles a clause whose watched literal became false, and says whether the watch stays.
    fn visit(&mut self, watch: &mut Watch, falsified: Lit) -> Result<bool, ClauseId> {
        let lits = &mut self.clauses[watch.clause.index()].lits;
        if lits[0] == falsified {
            lits.swap(0, 1);
        }
        let other = lits[0];
        watch.blocker = other;
        if self.values[other.index()] == Some(true) {
            return Ok(true);
        }
        work::tick(2 + lits.len() as u64 / 16);
        if let Some(at) = (2..lits.len()).find(|at| self.values[lits[*at].index()] != Some(false)) {
            lits.swap(1, at);
            self.watches[lits[1].index()].push(*watch);
            return Ok(false);
        }
        if self.value(other).is_some() {
            return Err(watch.clause);
        }
        self.assign(other, Reason::Clause(watch.clause));
        Ok(true)
    }
}
