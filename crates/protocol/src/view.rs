//! What a session shows: plain data for the prompt, the workbench and the HTML report.

use std::ops::{Not, Range};

use serde::{Deserialize, Serialize};

use crate::{Note, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Side {
    Left,
    Right,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TreeNode {
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub parent: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub label: Option<String>,
    /// Whether a branch starts here in which a check of the program fails.
    #[serde(skip_serializing_if = "Not::not")]
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub panics: bool,
    /// The rule applied here. An open goal has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub rule: Option<String>,
    #[serde(skip_serializing_if = "Not::not")]
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub closed: bool,
    /// The statement being executed, as an index into [`Tree::statements`].
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub statement: Option<usize>,
    /// The script command that starts here.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub command: Option<String>,
}

/// A whole proof, without its sequents. Nodes are named by their index.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Tree {
    pub nodes: Vec<TreeNode>,
    pub statements: Vec<Note>,
}

/// A step of a script that no longer applies.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Misfit {
    pub step: String,
    /// Its line in the script file; 0 if it has not been saved.
    pub line: usize,
    pub message: String,
    /// The goal that it was tried on, or the goals that it had to choose from.
    pub goal: String,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct ProofView {
    #[serde(flatten)]
    pub tree: Tree,
    /// The proofs of this function: one for each case of its contract, this one among them.
    pub siblings: Vec<String>,
    /// The goal that the next command works on.
    pub current: Option<usize>,
    pub script: String,
    pub script_path: String,
    pub misfit: Option<Misfit>,
    pub saved: bool,
    pub can_undo: bool,
    pub can_redo: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Formula {
    pub side: Side,
    pub text: String,
    /// Where each subterm lies in the text, outermost first, in UTF-16 units.
    pub subterms: Vec<[usize; 2]>,
    pub origin: Option<Note>,
    /// Whether it is routine, like the range of a type, and shown only on request.
    pub folded: bool,
    /// Whether the step that led to this goal made it.
    pub changed: bool,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Variable {
    pub name: String,
    #[serde(rename = "type")]
    pub type_name: String,
    /// For a `&mut`, the value of the place that it points to.
    pub value: String,
    pub points_to: Option<String>,
    /// Whether the statement before gave it this value.
    pub changed: bool,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Change {
    pub side: Side,
    pub text: String,
}

/// One goal that a step leaves, as its difference from the goal before.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Outcome {
    pub label: Option<String>,
    pub removed: Vec<Change>,
    pub added: Vec<Change>,
}

/// One line of a certificate.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Reason {
    pub kind: String,
    pub text: String,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Step {
    pub rule: String,
    pub taclet: Option<String>,
    pub outcomes: Vec<Outcome>,
    pub reasons: Vec<Reason>,
}

/// A node of the proof.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Goal {
    /// The branches that lead here.
    pub labels: Vec<String>,
    /// What the goal has to show, in the words of the source.
    pub claim: Option<Note>,
    /// The expression that is evaluated next.
    pub next: Option<Place>,
    pub formulas: Vec<Formula>,
    pub state: Vec<Variable>,
    /// The step taken here. An open goal has none.
    pub step: Option<Step>,
}

/// A term that the user has to give to complete a command.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Input {
    pub name: String,
    /// What stands before the quoted term in the command.
    pub before: String,
    pub optional: bool,
}

/// Something that can be done at a subterm.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Offer {
    pub title: String,
    /// The command that does it, up to its first input.
    pub command: String,
    pub inputs: Vec<Input>,
    pub taclet: Option<String>,
    /// What it would do; unknown while inputs are missing.
    pub outcomes: Option<Vec<Outcome>>,
}

/// A subterm of a goal, as indices into its formulas and their subterms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Site {
    pub formula: usize,
    pub subterm: usize,
}

/// One line of help.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Usage {
    pub name: &'static str,
    pub arguments: &'static str,
    pub summary: &'static str,
}

impl Usage {
    pub const fn new(name: &'static str, arguments: &'static str, summary: &'static str) -> Self {
        Self { name, arguments, summary }
    }
}

/// Converts ranges of bytes in `text` to ranges of UTF-16 units, which browsers count in.
pub fn utf16_ranges(text: &str, ranges: &[Range<usize>]) -> Vec<[usize; 2]> {
    let mut units = Vec::with_capacity(text.len() + 1);
    let mut count = 0;
    for character in text.chars() {
        units.extend(std::iter::repeat_n(count, character.len_utf8()));
        count += character.len_utf16();
    }
    let unit = |byte: usize| units.get(byte).copied().unwrap_or(count);
    ranges.iter().map(|range| [unit(range.start), unit(range.end)]).collect()
}
