//! The list of functions with their verdicts.

use rustydl_engine::Outcome;
use rustydl_protocol::{Finding, Place};
use rustydl_verdict::{Project, Target};
use serde::Serialize;

#[derive(Serialize)]
pub struct Overview {
    pub revision: u64,
    /// Counts how often the source has been loaded.
    pub generation: u64,
    pub title: String,
    /// Why the source on disk cannot be loaded. The rest describes the last that could.
    pub error: Option<String>,
    pub functions: Vec<Summary>,
    /// The steps taken so far by the command that is running.
    pub progress: Option<u64>,
}

#[derive(Serialize)]
pub struct Summary {
    name: String,
    place: Option<Place>,
    status: String,
    millis: Option<f64>,
    assumes: Vec<String>,
    uses: Vec<String>,
    failures: Vec<Failure>,
}

#[derive(Serialize)]
struct Failure {
    text: String,
    place: Option<Place>,
    /// The input on which the function was run and failed.
    input: Vec<(String, String)>,
    /// The variables at the place.
    values: Vec<(String, String)>,
}

impl Summary {
    pub fn new(target: &Target, outcome: Option<&Outcome>) -> Self {
        let failures = outcome.iter().flat_map(|outcome| &outcome.failures);
        Self {
            name: target.name().to_owned(),
            place: target.span().map(Place::from),
            status: outcome.map_or("pending".to_owned(), |outcome| outcome.status().to_string()),
            millis: outcome.map(|outcome| outcome.millis),
            assumes: outcome.map(|outcome| outcome.verdict.assumes().to_vec()).unwrap_or_default(),
            uses: outcome.map(|outcome| outcome.verdict.uses().to_vec()).unwrap_or_default(),
            failures: failures.map(Failure::new).collect(),
        }
    }
}

impl Failure {
    fn new(finding: &Finding) -> Self {
        Self {
            text: finding.message.clone(),
            place: finding.place.clone(),
            input: finding.counterexample.clone().into_iter().flatten().collect(),
            values: finding.values.clone().into_iter().collect(),
        }
    }
}

/// The name and text of each file that may be shown: the project's own, as it was compiled.
pub fn own_sources(project: &Project) -> impl Iterator<Item = (String, String)> {
    project.sources().into_iter().filter_map(|(_, source)| {
        let holds = |target: &Target| target.span().is_some_and(|span| span.source == source);
        let is_inside = std::path::Path::new(&source.path).is_relative();
        let is_own = !source.is_model && (is_inside || project.targets().iter().any(holds));
        is_own.then(|| (source.path.clone(), source.text.clone()))
    })
}
