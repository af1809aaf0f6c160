//! The calls that the page makes. `web/src/protocol.ts` mirrors them.

use std::sync::Arc;

use rustydl_protocol::view::{ProofView, utf16_ranges};
use rustydl_session::script::{COMMANDS, CommandError, Site};
use rustydl_session::{Progress, Session};
use serde::{Deserialize, Serialize};

use crate::overview::own_sources;
use crate::state::{Snapshot, Workbench};

/// Names a node in one state of a proof, so that a stale tab cannot act on the wrong goal.
#[derive(Deserialize)]
pub struct At {
    proof: String,
    revision: u64,
    node: usize,
}

#[derive(Deserialize)]
pub struct With<T> {
    #[serde(flatten)]
    at: At,
    #[serde(flatten)]
    more: T,
}

#[derive(Deserialize)]
pub struct Line {
    command: String,
}

#[derive(Deserialize)]
#[serde(tag = "call", rename_all = "camelCase")]
pub enum Call {
    Overview { after: Option<u64> },
    Commands,
    Source { file: String },
    Proof { proof: String },
    Goal(At),
    Offers(With<Site>),
    Preview(With<Line>),
    Run(With<Line>),
    Prune(At),
    Undo(At),
    Redo(At),
    Revert(At),
    Save(At),
    Stop,
}

#[derive(Serialize)]
pub struct Proof {
    #[serde(flatten)]
    view: ProofView,
    revision: u64,
    warning: Option<String>,
}

impl From<&Snapshot> for Proof {
    fn from(Snapshot { session, revision, warning }: &Snapshot) -> Self {
        Self { view: session.view(), revision: *revision, warning: warning.clone() }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
enum Answer<T> {
    Result(T),
    Error { message: String, range: Option<[usize; 2]> },
}

type Encoded = serde_json::Result<Vec<u8>>;

pub fn answer(workbench: &Arc<Workbench>, call: Call) -> Encoded {
    let snapshot = |at: &At| workbench.current(&at.proof, at.revision);
    let shown = |snapshot: Arc<Snapshot>| Proof::from(&*snapshot);
    let change = |at: &At, edit: &dyn Fn(&mut Session, &Progress) -> Result<(), CommandError>| {
        workbench.change(&at.proof, at.revision, edit).map(shown)
    };
    match call {
        Call::Overview { after } => encode(Ok(workbench.overview(after))),
        Call::Commands => encode(Ok(COMMANDS)),
        Call::Source { file } => encode(source(workbench, &file)),
        Call::Proof { proof } => encode(workbench.open(&proof).map(shown)),
        Call::Goal(at) => encode(snapshot(&at).and_then(|s| s.session.goal(at.node))),
        Call::Offers(With { at, more: site }) => {
            encode(snapshot(&at).and_then(|s| s.session.offers(at.node, site)))
        }
        Call::Preview(With { at, more: Line { command } }) => {
            encode_about(snapshot(&at).and_then(|s| s.session.preview(at.node, &command)), &command)
        }
        Call::Run(With { at, more: Line { command } }) => {
            let changed =
                change(&at, &|session, progress| session.run_at(at.node, &command, progress));
            encode_about(changed, &command)
        }
        Call::Prune(at) => {
            encode(change(&at, &|session, progress| session.prune(at.node, progress)))
        }
        Call::Undo(at) => encode(change(&at, &Session::undo)),
        Call::Redo(at) => encode(change(&at, &Session::redo)),
        Call::Revert(at) => encode(change(&at, &Session::revert)),
        Call::Save(at) => encode(workbench.save(&at.proof, at.revision).map(shown)),
        Call::Stop => {
            workbench.stop();
            encode(Ok(()))
        }
    }
}

/// Looks the name up among the loaded files; it never reaches the file system.
fn source(workbench: &Workbench, file: &str) -> Result<String, CommandError> {
    let loaded = workbench.loaded();
    let found = own_sources(&loaded.project).find(|(name, _)| name == file);
    found.map(|(_, text)| text).ok_or_else(|| CommandError::new("the project has no such file"))
}

fn encode(result: Result<impl Serialize, CommandError>) -> Encoded {
    encode_about(result, "")
}

/// `command` is the text that an error's range lies in.
fn encode_about(result: Result<impl Serialize, CommandError>, command: &str) -> Encoded {
    serde_json::to_vec(&match result {
        Ok(value) => Answer::Result(value),
        Err(CommandError { message, range }) => {
            Answer::Error { message, range: utf16_ranges(command, range.as_slice()).pop() }
        }
    })
}
