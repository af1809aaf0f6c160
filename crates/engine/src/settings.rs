//! The choices of one run.

use std::hash::Hash;
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use rustydl_session::proof_text::ProofDetail;
use rustydl_solver::smt::External;
use rustydl_verdict::{Semantics, Unproved};
use serde::{Deserialize, Serialize};

use crate::worker::Workers;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Settings {
    /// Every function must be shown to terminate.
    pub total: bool,
    pub ignore_overflow: bool,
    /// Leave false claims `open`, to see what the prover alone says about them.
    pub skip_counterexamples: bool,
    /// The factor on each function's budget; 1 unless given.
    pub effort: Option<NonZeroU32>,
    /// Lowers what the solver may spend on one goal, for runs over very many functions.
    pub steps_per_goal: Option<u64>,
    pub show_proof: Option<ProofDetail>,
    /// Give each refuted function a test.
    pub emit_tests: bool,
    /// Keep each counterexample, for [`crate::cross_check`].
    pub cross_check: bool,
    pub proofs: Option<SavedProofs>,
    /// Gets the goals that our own solver leaves.
    #[serde(with = "solver_by_name")]
    pub smt: Option<External>,
    /// For each of those goals.
    pub smt_timeout: Option<Duration>,
    /// Keep those goals as SMT-LIB.
    pub emit_smt: bool,
    /// Use and keep the results of other runs.
    pub cache: bool,
    /// For each function.
    pub timeout: Option<Duration>,
    /// One for each core unless given.
    pub jobs: Option<NonZeroUsize>,
    /// Without them, all is done in this process.
    #[serde(skip)]
    pub workers: Option<Workers>,
}

/// What to do with the proofs in a folder.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum SavedProofs {
    Write(PathBuf),
    /// Replay them in the place of any search.
    Check(PathBuf),
}

impl Settings {
    pub fn semantics(&self) -> Semantics {
        Semantics { total: self.total, ignore_overflow: self.ignore_overflow }
    }

    pub(crate) fn effort(&self) -> NonZeroU32 {
        self.effort.unwrap_or(NonZeroU32::MIN)
    }

    /// All that can change a result.
    pub(crate) fn cache_key(&self) -> impl Hash {
        // No `..`: a new setting must be placed on one side or the other.
        let Settings {
            total,
            ignore_overflow,
            skip_counterexamples,
            effort,
            steps_per_goal,
            show_proof: _,
            emit_tests: _,
            cross_check: _,
            proofs: _,
            smt,
            smt_timeout: _,
            emit_smt: _,
            cache: _,
            timeout: _,
            jobs: _,
            workers: _,
        } = self;
        (
            total,
            ignore_overflow,
            skip_counterexamples,
            effort.map_or(1, NonZeroU32::get),
            steps_per_goal,
            smt,
        )
    }

    /// The cache keeps results, not proofs, tests or inputs.
    pub(crate) fn can_reuse(&self, unproved: Option<Unproved>) -> bool {
        // An outside solver that ran out of time may do better now.
        let asks_again = self.emit_smt || self.smt.is_some() && unproved == Some(Unproved::Open);
        let needs_proof = self.show_proof.is_some() || self.proofs.is_some();
        let needs_input =
            (self.emit_tests || self.cross_check) && unproved == Some(Unproved::Refuted);
        !(asks_again || needs_proof || needs_input)
    }
}

mod solver_by_name {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::External;

    pub fn serialize<S: Serializer>(solver: &Option<External>, to: S) -> Result<S::Ok, S::Error> {
        solver.map(External::name).serialize(to)
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<Option<External>, D::Error> {
        let name = Option::<String>::deserialize(from)?;
        name.map(|name| name.parse().map_err(D::Error::custom)).transpose()
    }
}
