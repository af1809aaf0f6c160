//! The choices of one run.

use std::hash::Hash;
use std::num::NonZeroUsize;
use std::time::Duration;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Every function must be shown to terminate.
    pub total: bool,
    pub ignore_overflow: bool,
    pub show_proof: Option<ProofDetail>,
    /// Use and keep the results of other runs.
    pub cache: bool,
    /// For each function.
    pub timeout: Option<Duration>,
    /// One for each core unless given.
    pub jobs: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProofDetail {
    Rules,
    Sequents,
}

impl Settings {
    /// All that can change a result.
    pub(crate) fn cache_key(&self) -> impl Hash {
        // No `..`: a new setting must be placed on one side or the other.
        let Settings { total, ignore_overflow, show_proof: _, cache: _, timeout: _, jobs: _ } =
            self;
        (total, ignore_overflow)
    }

    /// The cache keeps results, not proofs.
    pub(crate) fn needs_proofs(&self) -> bool {
        self.show_proof.is_some()
    }
}
