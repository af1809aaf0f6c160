//! The calls that the workbench's page makes, and the data of a saved report.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Place;
use crate::view::{Formula, Goal, ProofView};

/// Lists each call once, with its request and its result.
macro_rules! calls {
    ($($variant:ident, $name:ident: $request:ty => $result:ty;)*) => {
        #[derive(Clone, Debug, Serialize, Deserialize)]
        #[serde(tag = "call", rename_all = "camelCase")]
        pub enum Call {
            $($variant($request),)*
        }

        /// The request and the result of each call.
        #[cfg(test)]
        #[derive(ts_rs::TS)]
        #[expect(dead_code, reason = "only its type is exported")]
        pub(crate) struct Calls {
            $($name: ($request, $result),)*
        }
    };
}

calls! {
    Overview, overview: Since => Overview;
    Commands, commands: Nothing => Vec<crate::view::Usage>;
    Source, source: FileName => String;
    Proof, proof: ProofName => Proof;
    Goal, goal: At => Goal;
    Offers, offers: AtSubterm => Vec<crate::view::Offer>;
    Preview, preview: CommandAt => Vec<crate::view::Outcome>;
    Run, run: CommandAt => Proof;
    Prune, prune: At => Proof;
    Undo, undo: At => Proof;
    Redo, redo: At => Proof;
    Revert, revert: At => Proof;
    Save, save: At => Proof;
    Stop, stop: Nothing => ();
}

impl Call {
    /// The node that it is about.
    pub fn at(&self) -> Option<&At> {
        use Call::*;
        match self {
            Overview(_) | Commands(_) | Source(_) | Proof(_) | Stop(_) => None,
            Offers(AtSubterm { at, .. }) => Some(at),
            Preview(CommandAt { at, .. }) | Run(CommandAt { at, .. }) => Some(at),
            Goal(at) | Prune(at) | Undo(at) | Redo(at) | Revert(at) | Save(at) => Some(at),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Nothing {}

/// Asks for news.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Since {
    /// The revision that the page has.
    pub after: Option<u64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FileName {
    pub file: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ProofName {
    pub proof: String,
}

/// Names a node in one state of a proof, so that a stale tab cannot act on the wrong goal.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct At {
    pub proof: String,
    pub revision: u64,
    pub node: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct AtSubterm {
    #[serde(flatten)]
    pub at: At,
    #[serde(flatten)]
    pub site: crate::view::Site,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct CommandAt {
    #[serde(flatten)]
    pub at: At,
    pub command: String,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Answer<T> {
    Result(T),
    Error {
        message: String,
        /// The part of the command that is at fault, in UTF-16 units.
        range: Option<[usize; 2]>,
    },
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Overview {
    pub revision: u64,
    /// Counts how often the source has been loaded.
    pub generation: u64,
    pub title: String,
    /// Why the source on disk cannot be loaded. The rest describes the last that could.
    pub error: Option<String>,
    pub functions: Vec<FunctionSummary>,
    /// The steps taken so far by the command that is running.
    pub progress: Option<u64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FunctionSummary {
    pub name: String,
    pub place: Option<Place>,
    /// That of its verdict, or `pending`.
    pub status: String,
    pub millis: Option<f64>,
    pub assumes: Vec<String>,
    pub uses: Vec<String>,
    pub failures: Vec<Failure>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Failure {
    pub text: String,
    pub place: Option<Place>,
    /// The input on which the function was run and failed.
    pub input: Vec<(String, String)>,
    /// The variables at the place.
    pub values: Vec<(String, String)>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Proof {
    #[serde(flatten)]
    pub view: ProofView,
    pub revision: u64,
    /// Why the draft could not be read or written.
    pub warning: Option<String>,
}

/// What `verify --html` puts in the page.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Report {
    pub overview: Overview,
    pub sources: BTreeMap<String, String>,
    pub proofs: BTreeMap<String, Proof>,
    /// Each goal has its formulas taken out, to share them, and is paired with their indices.
    pub goals: BTreeMap<String, BTreeMap<usize, (Goal, Vec<usize>)>>,
    pub formulas: Vec<Formula>,
}
