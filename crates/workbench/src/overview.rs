//! The list of functions with their verdicts.

use rustydl_engine::Outcome;
use rustydl_protocol::workbench::{Failure, FunctionSummary};
use rustydl_protocol::{Finding, Place};
use rustydl_verdict::{Project, Target};

/// The status of a function that has no verdict yet.
pub const PENDING: &str = "pending";

pub fn summary(target: &Target, outcome: Option<&Outcome>) -> FunctionSummary {
    let failures = outcome.iter().flat_map(|outcome| &outcome.failures);
    FunctionSummary {
        name: target.name().to_owned(),
        place: target.span().map(Place::from),
        status: outcome.map_or(PENDING.to_owned(), |outcome| outcome.status().to_string()),
        millis: outcome.map(|outcome| outcome.millis),
        assumes: outcome.map(|outcome| outcome.verdict.assumes().to_vec()).unwrap_or_default(),
        uses: outcome.map(|outcome| outcome.verdict.uses().to_vec()).unwrap_or_default(),
        failures: failures.map(failure).collect(),
    }
}

fn failure(finding: &Finding) -> Failure {
    Failure {
        text: finding.message.clone(),
        place: finding.place.clone(),
        input: finding.counterexample.clone().into_iter().flatten().collect(),
        values: finding.values.clone().into_iter().collect(),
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
