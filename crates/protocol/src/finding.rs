//! What verification found. Its serialised form is that of `--format json`.

use std::fmt;
use std::hash::{Hash, Hasher};

use indexmap::IndexMap;
use rustydl_logic::{Source, Span, Unsupported};
use serde::{Deserialize, Serialize};

/// The word for a verdict. It is only a word: the verdict itself is `rustydl_verdict::Verdict`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// The kernel accepted the proof, and those of all contracts that it uses.
    Proved,
    Trusted,
    /// Its own proof is closed, but it uses a contract that is not proved.
    Conditional,
    /// Running the function on a concrete input breaks its contract.
    Refuted,
    Open,
    Unsupported,
}

impl Status {
    pub fn is_success(self) -> bool {
        matches!(self, Status::Proved | Status::Trusted)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Status::Proved => "proved",
            Status::Trusted => "trusted",
            Status::Conditional => "conditional",
            Status::Refuted => "refuted",
            Status::Open => "open",
            Status::Unsupported => "unsupported",
        })
    }
}

/// A stretch of source. Lines and columns count characters from 1; the end is exclusive.
#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Place {
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
    /// The file as it was read, for quoting.
    #[serde(skip)]
    pub source: Option<Source>,
}

impl Place {
    /// `None` for a place that was read from a file.
    pub fn span(&self) -> Option<Span> {
        let source = self.source?;
        let start = source.offset(self.line, self.column);
        Some(Span { source, start, end: source.offset(self.end_line, self.end_column) })
    }

    fn key(&self) -> (&str, [u32; 4]) {
        (&self.file, [self.line, self.column, self.end_line, self.end_column])
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Place {
        let (line, column) = span.position();
        let (end_line, end_column) = span.source.position(span.end);
        let file = span.source.path.clone();
        Place { file, line, column, end_line, end_column, source: Some(span.source) }
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Place) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Place {}

impl Hash for Place {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Note {
    pub text: String,
    pub place: Option<Place>,
}

impl Note {
    pub fn new(text: impl Into<String>, span: Option<Span>) -> Note {
        Note { text: text.into(), place: span.map(Place::from) }
    }
}

/// Variables and their values in Rust syntax.
pub type Values = IndexMap<String, String>;

/// As in `a = 1, b = 2`.
pub fn listed(values: &Values) -> String {
    values.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
}

/// Why the search for a proof left a goal open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum StopReason {
    /// More effort may close it.
    Budget,
    /// The solver found values on which it seems to fail.
    NoContradiction,
    /// The solver found no value for an `exists`.
    NoWitness,
    /// The solver stopped unfolding definitions and instantiating quantifiers.
    TooDeep,
    NonLinear,
    /// A loop or a recursion was unrolled as far as is allowed.
    Unrolling,
    /// No rule applies to the program.
    Stuck,
}

/// One reason why a function is not proved, or a warning about its proof.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Finding {
    pub kind: String,
    pub message: String,
    #[serde(flatten)]
    pub place: Option<Place>,
    /// The input on which the function was run and failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Values>,
    /// The variables at the place: in that run, or else in a state that the proof cannot exclude.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub values: Values,
    /// The decisions that lead to the place, in order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub branches: Vec<Note>,
    /// Other places that explain it, and remarks that have no place.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    /// Why the search for a proof stopped.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<String>,
    /// The same, for programs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<StopReason>,
    /// The open goal, as a sequent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub goal: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
}

const NOT_SUPPORTED: &str = "not supported: ";

impl Finding {
    pub fn new(kind: &str, message: impl Into<String>, span: Option<Span>) -> Finding {
        let place = span.map(Place::from);
        Finding { kind: kind.into(), message: message.into(), place, ..Finding::default() }
    }

    pub fn unsupported(unsupported: &Unsupported) -> Finding {
        let message = format!("{NOT_SUPPORTED}{}", unsupported.construct);
        Finding::new("unsupported", message, unsupported.span)
    }

    pub fn unsupported_construct(&self) -> Option<&str> {
        self.message.strip_prefix(NOT_SUPPORTED).filter(|_| self.kind == "unsupported")
    }

    pub fn with_help(self, help: impl Into<String>) -> Finding {
        Finding { help: Some(help.into()), ..self }
    }

    pub fn places_mut(&mut self) -> impl Iterator<Item = &mut Place> {
        let notes = self.branches.iter_mut().chain(&mut self.notes);
        self.place.iter_mut().chain(notes.filter_map(|note| note.place.as_mut()))
    }
}
