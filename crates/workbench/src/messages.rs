//! What the server and its desk tell each other.

use std::ffi::OsString;
use std::fmt;

use rustydl_protocol::view::utf16_ranges;
use rustydl_protocol::workbench::{Answer, Call, FunctionSummary};
use rustydl_session::History;
use rustydl_session::script::CommandError;
use rustydl_verdict::LoadError;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub enum Order {
    /// Start on the verdicts; with `in_worker`, none of the work is done by the desk itself.
    Verify { in_worker: bool },
    /// With a number for the reply.
    Ask(u64, Request),
    /// End the command that is running.
    Stop,
}

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// A call that changes nothing.
    Look(Call),
    /// A call that gives its proof this new revision.
    Change(Call, u64),
    Open {
        proof: String,
        revision: u64,
        start: Start,
    },
}

#[derive(Serialize, Deserialize)]
pub enum Start {
    /// From the draft, or else the saved script, or else by automation if that is wanted.
    FromDisk { automate: bool },
    /// From the unsaved script that it had before a reload.
    Carried(String),
    /// Exactly as an earlier desk had it, with its warning.
    Restored(History, Option<String>),
}

#[derive(Serialize, Deserialize)]
pub enum News {
    Loaded(Result<Contents, Refusal>),
    /// The files that have been read so far, and the places of the scripts.
    Files(Vec<OsString>),
    Settled(usize, FunctionSummary),
    /// The steps taken so far by the command that is running.
    Progress(u64),
    Reply(u64, Reply),
}

#[derive(Serialize, Deserialize)]
pub struct Contents {
    pub title: String,
    pub functions: Vec<FunctionSummary>,
    pub files: Vec<OsString>,
}

/// Why there is no project. Its text is ready to print.
#[derive(Debug, Serialize, Deserialize)]
pub struct Refusal {
    pub text: String,
    /// Whether the text is a diagnostic that says `error` itself, as rustc's do.
    pub has_own_heading: bool,
}

impl From<LoadError> for Refusal {
    fn from(error: LoadError) -> Refusal {
        Refusal { text: error.to_string(), has_own_heading: error.has_own_heading() }
    }
}

impl From<String> for Refusal {
    fn from(text: String) -> Refusal {
        Refusal { text, has_own_heading: false }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for Refusal {}

#[derive(Serialize, Deserialize)]
pub struct Reply {
    /// The answer for the page.
    pub json: String,
    /// The session, if it has been opened or changed.
    pub kept: Option<Kept>,
    /// Whether the desk has grown so much that it should be replaced.
    pub is_worn: bool,
}

/// A session, as the server remembers it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Kept {
    pub revision: u64,
    pub history: History,
    pub warning: Option<String>,
    pub is_saved: bool,
    pub script_path: OsString,
}

pub fn encode(result: Result<impl Serialize, CommandError>) -> String {
    encode_about(result, "")
}

/// `command` is the text that an error's range lies in.
pub fn encode_about(result: Result<impl Serialize, CommandError>, command: &str) -> String {
    let answer = match result {
        Ok(value) => Answer::Result(value),
        Err(CommandError { message, range }) => {
            Answer::Error { message, range: utf16_ranges(command, range.as_slice()).pop() }
        }
    };
    serde_json::to_string(&answer).unwrap_or_else(|error| refusal(error.to_string()))
}

pub fn refusal(message: impl Into<String>) -> String {
    encode(Err::<(), _>(CommandError::new(message)))
}

pub const STALE: &str = "The proof has changed since this page loaded it: reload the page.";
