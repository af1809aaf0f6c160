//! What the search says about an attempt. None of it can make a function proved.

use rustydl_protocol::{Finding, Place, Status};
use serde::{Deserialize, Serialize};

/// The statuses that need no evidence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unproved {
    Conditional,
    Refuted,
    #[default]
    Open,
    Unsupported,
}

impl From<Unproved> for Status {
    fn from(unproved: Unproved) -> Status {
        match unproved {
            Unproved::Conditional => Status::Conditional,
            Unproved::Refuted => Status::Refuted,
            Unproved::Open => Status::Open,
            Unproved::Unsupported => Status::Unsupported,
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Remarks {
    /// The status of the function, unless its proofs are closed.
    pub unproved: Unproved,
    pub steps: u64,
    /// What the searches and explanations cost, in the units of [`rustydl_logic::work`].
    pub work: u64,
    pub failures: Vec<Finding>,
    pub warnings: Vec<Finding>,
    /// They become failures where termination is required.
    pub loops_without_variant: Vec<Finding>,
}

impl Remarks {
    pub fn failed(unproved: Unproved, failure: Finding) -> Remarks {
        Remarks { unproved, failures: vec![failure], ..Remarks::default() }
    }

    pub fn places_mut(&mut self) -> impl Iterator<Item = &mut Place> {
        self.failures
            .iter_mut()
            .chain(&mut self.warnings)
            .chain(&mut self.loops_without_variant)
            .flat_map(Finding::places_mut)
    }
}
