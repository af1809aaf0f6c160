//! rustc's errors, and which added code is to blame for them.

use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

use serde_json::Value;

use crate::additions::Extent;

/// Why there is no compiled code for a call.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub message: String,
    /// Whether a constant of the instance panics, so that no program can have this call.
    pub rejects_instance: bool,
}

impl<E: fmt::Display> From<E> for Failure {
    fn from(error: E) -> Failure {
        let message = error.to_string().lines().take(2).collect::<Vec<_>>().join(" ");
        Failure { message, rejects_instance: false }
    }
}

/// An error of rustc's, with the pieces that it points into.
pub(crate) struct Complaint {
    pub failure: Failure,
    pub pieces: BTreeSet<usize>,
}

/// `printed` is what rustc writes with `--error-format=json`.
pub(crate) fn complaints(printed: &str, extents: &[Extent]) -> Vec<Complaint> {
    fn blame(node: &Value, extents: &[Extent], pieces: &mut BTreeSet<usize>) {
        if let (Some(file), Some(start)) = (node["file_name"].as_str(), node["byte_start"].as_u64())
        {
            let holds = |(name, range): &Extent| {
                Path::new(name) == Path::new(file) && range.contains(&(start as usize))
            };
            pieces.extend(extents.iter().position(holds));
        }
        let inner =
            node["spans"].as_array().into_iter().flatten().filter(|it| it["is_primary"] == true);
        inner.for_each(|span| blame(span, extents, pieces));
    }
    let mut found: Vec<Complaint> = Vec::new();
    for diagnostic in printed.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok()) {
        let message = diagnostic["message"].as_str().unwrap_or_default();
        if diagnostic["level"] == "error" {
            let rejects_instance =
                diagnostic["code"]["code"] == "E0080" && message.contains("evaluation panicked");
            let failure = Failure {
                rejects_instance,
                ..format!("its harness does not compile: {message}").into()
            };
            found.push(Complaint { failure, pieces: BTreeSet::new() });
        }
        // A note of its own says which call needed the instance that failed.
        if let (Some(last), Some("error" | "note")) =
            (found.last_mut(), diagnostic["level"].as_str())
        {
            blame(&diagnostic, extents, &mut last.pieces);
        }
    }
    found
}
