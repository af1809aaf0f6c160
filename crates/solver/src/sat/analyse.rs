//! Learns the first-UIP clause of a conflict, with the clauses that derive it.

use super::{ClauseId, Lit, Origin, Reason, Sat};

/// Gives the lemma behind a literal that a theory implied; the literal is part of it.
pub trait Explain<L, T>: FnMut(Lit, T) -> (Vec<Lit>, L) {}
impl<L, T, F: FnMut(Lit, T) -> (Vec<Lit>, L)> Explain<L, T> for F {}

impl<L, T: Copy> Sat<L, T> {
    /// Returns the learned clause, not yet attached, and the level at which it is unit.
    /// It is empty if the conflict rests on no decision.
    pub fn analyse(
        &mut self,
        conflict: ClauseId,
        explain: &mut impl Explain<L, T>,
    ) -> (ClauseId, usize) {
        let top =
            self.clause(conflict).lits.iter().map(|lit| self.level_of(*lit)).max().unwrap_or(0);
        // False literals met so far, and the true ones that were resolved away.
        let (mut met, mut resolved) = (Vec::new(), Vec::new());
        let mut open_at_top = self.meet(conflict, top, &mut met);
        let mut position = self.trail.len();
        while open_at_top > 1 {
            position -= 1;
            let lit = self.trail[position];
            if self.assignments[lit.var().index()].seen
                && let Some(reason) = self.reason_clause(lit, explain)
            {
                resolved.push((position as u32, reason));
                open_at_top += self.meet(reason, top, &mut met);
                open_at_top -= 1;
            }
        }
        let (mut learned, mut hints) = (Vec::new(), Vec::new());
        for &lit in &met {
            let assignment = &self.assignments[lit.var().index()];
            if assignment.level == 0 || assignment.position as usize >= position {
                continue;
            }
            match assignment.reason {
                Reason::Clause(id) if self.level_of(lit) < top && self.all_met(id) => {
                    resolved.push((assignment.position, id));
                }
                _ => learned.push(lit),
            }
        }
        met.iter().for_each(|lit| self.assignments[lit.var().index()].seen = false);
        for &lit in &met {
            if self.level_of(lit) == 0 {
                hints.extend(self.unit_clause(!lit, explain));
            }
        }
        resolved.sort_unstable();
        hints.extend(resolved.into_iter().map(|(_, id)| id).chain([conflict]));
        self.order.decay();
        let level =
            learned.iter().map(|lit| self.level_of(*lit)).filter(|level| *level < top).max();
        (self.record(learned, Origin::Resolved(hints)), level.unwrap_or(0))
    }

    /// Marks the new literals of a clause, and counts those of level `top`.
    fn meet(&mut self, id: ClauseId, top: usize, met: &mut Vec<Lit>) -> usize {
        let mut at_top = 0;
        self.work += self.clause(id).lits.len() as u64;
        for &lit in &self.clauses[id.index()].lits {
            let assignment = &mut self.assignments[lit.var().index()];
            if !std::mem::replace(&mut assignment.seen, true) {
                met.push(lit);
                at_top += usize::from(top > 0 && assignment.level as usize == top);
                self.order.bump(lit.var());
            }
        }
        at_top
    }

    fn all_met(&self, id: ClauseId) -> bool {
        self.clause(id).lits.iter().all(|lit| self.assignments[lit.var().index()].seen)
    }

    fn reason_clause(&mut self, lit: Lit, explain: &mut impl Explain<L, T>) -> Option<ClauseId> {
        match self.reason(lit) {
            Reason::Decision => None,
            Reason::Clause(id) => Some(id),
            Reason::Theory(note) => {
                let (lits, lemma) = explain(lit, note);
                let id = self.record(lits, Origin::Lemma(lemma));
                self.assignments[lit.var().index()].reason = Reason::Clause(id);
                Some(id)
            }
        }
    }

    /// Derives the unit clause of a literal that is true at level zero.
    fn unit_clause(&mut self, goal: Lit, explain: &mut impl Explain<L, T>) -> Option<ClauseId> {
        let unit = |sat: &Self, lit: Lit| sat.assignments[lit.var().index()].unit;
        let mut stack = vec![goal];
        while let Some(lit) = stack.pop() {
            if unit(self, lit).is_some() {
                continue;
            }
            let reason = self.reason_clause(lit, explain)?;
            let others =
                || self.clause(reason).lits.iter().copied().filter(move |other| *other != lit);
            if others().any(|other| unit(self, other).is_none()) {
                stack.push(lit);
                stack.extend(others().map(|other| !other));
                continue;
            }
            let hints: Vec<ClauseId> =
                others().filter_map(|other| unit(self, other)).chain([reason]).collect();
            let derived = if hints.len() == 1 {
                reason
            } else {
                self.record(vec![lit], Origin::Resolved(hints))
            };
            self.assignments[lit.var().index()].unit = Some(derived);
        }
        unit(self, goal)
    }
}
