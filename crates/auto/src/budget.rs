//! How much work the search for one function's proofs may do.
//!
//! Work is counted by [`rustydl_logic::work`], so a budget runs out at the same step on every
//! machine. The search starts with an allowance, and earns back the work that closes goals, up to
//! a ceiling. So a long proof that makes progress goes on, and a search that makes none ends early.

use std::cell::Cell;
use std::num::NonZeroU32;

/// What may be spent without closing a goal.
const ALLOWANCE: u64 = 120_000_000;
/// What may be spent in all.
const CEILING: u64 = 360_000_000;

#[derive(Debug)]
pub struct Budget {
    /// The factor on every limit.
    effort: NonZeroU32,
    left: Cell<u64>,
    /// What can still be earned back.
    credit: Cell<u64>,
    spent: Cell<u64>,
}

impl Budget {
    pub fn new(effort: NonZeroU32) -> Budget {
        let budget = Budget { effort, left: 0.into(), credit: 0.into(), spent: 0.into() };
        budget.renew();
        budget
    }

    /// Starts afresh, for a search that a person has asked for by itself.
    pub fn renew(&self) {
        self.left.set(self.scaled(ALLOWANCE));
        self.credit.set(self.scaled(CEILING - ALLOWANCE));
    }

    /// The work of all searches that have ended.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub(crate) fn scaled(&self, limit: u64) -> u64 {
        limit.saturating_mul(self.effort.get().into())
    }

    /// What a search may spend from its start, with what it has earned so far.
    pub(crate) fn left(&self) -> u64 {
        self.left.get()
    }

    /// Gives back work that made progress, and says how much of it.
    pub(crate) fn earn(&self, work: u64) -> u64 {
        let earned = work.min(self.credit.get());
        self.credit.set(self.credit.get() - earned);
        self.left.set(self.left.get().saturating_add(earned));
        earned
    }

    /// Books the work of a search that has ended.
    pub(crate) fn charge(&self, work: u64) {
        self.left.set(self.left.get().saturating_sub(work));
        self.spent.set(self.spent.get() + work);
    }
}
