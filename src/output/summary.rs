//! The totals of a run.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use rustydl_engine::{LeftOut, Outcome};
use rustydl_protocol::{Place, Status};
use serde::Serialize;

#[derive(Serialize)]
pub struct Summary<'a> {
    pub statuses: BTreeMap<Status, usize>,
    pub cached: usize,
    pub warnings: usize,
    #[serde(flatten)]
    pub left_out: LeftOut,
    /// Most frequent first.
    pub unsupported: Vec<Obstacle<'a>>,
}

/// Milliseconds. The first two overlap, and the others are summed over the listed functions.
#[derive(Serialize)]
pub struct Timings {
    pub compiler: f64,
    pub rules: f64,
    pub execution: f64,
    pub search: f64,
    pub checking: f64,
}

impl Timings {
    pub fn of(loading: Duration, outcomes: &[Outcome]) -> Timings {
        let millis = |time: Duration| time.as_micros() as f64 / 1000.0;
        let times =
            outcomes.iter().map(|outcome| outcome.times).reduce(|a, b| a + b).unwrap_or_default();
        Timings {
            compiler: millis(loading),
            rules: millis(rustydl_verdict::time_to_read_rules()),
            execution: millis(times.execution),
            search: millis(times.search),
            checking: millis(times.checking),
        }
    }
}

/// An unsupported construct.
#[derive(Serialize)]
pub struct Obstacle<'a> {
    pub construct: &'a str,
    /// How many functions it blocks.
    pub functions: usize,
    /// Where it is first met.
    #[serde(flatten)]
    pub place: Option<&'a Place>,
}

impl Summary<'_> {
    pub fn of(outcomes: &[Outcome], left_out: LeftOut) -> Summary<'_> {
        let (mut statuses, mut obstacles) = (BTreeMap::new(), BTreeMap::new());
        for outcome in outcomes {
            *statuses.entry(outcome.status()).or_default() += 1;
            let mut counted = BTreeSet::new();
            for failure in &outcome.failures {
                if let Some(construct) = failure.unsupported_construct()
                    && counted.insert(construct)
                {
                    let first = Obstacle { construct, functions: 0, place: failure.place.as_ref() };
                    obstacles.entry(construct).or_insert(first).functions += 1;
                }
            }
        }
        let mut unsupported: Vec<Obstacle> = obstacles.into_values().collect();
        unsupported.sort_by_key(|obstacle| Reverse(obstacle.functions));
        Summary {
            statuses,
            cached: outcomes.iter().filter(|outcome| outcome.cached).count(),
            warnings: outcomes.iter().map(|outcome| outcome.warnings.len()).sum(),
            left_out,
            unsupported,
        }
    }

    /// Says that some claims were not checked, if that is so.
    pub fn unchecked_claims(&self) -> Option<String> {
        const NAMED: usize = 3;
        let all = &self.left_out.not_looked_at_with_claims;
        let mut names: Vec<String> =
            all.iter().take(NAMED).map(|name| format!("`{name}`")).collect();
        names.extend((all.len() > NAMED).then(|| format!("{} more", all.len() - NAMED)));
        let last = names.pop()?;
        let subject = match names.is_empty() {
            true => format!("{last} was not looked at, but has"),
            false => format!("{} and {last} were not looked at, but have", names.join(", ")),
        };
        Some(format!(
            "{subject} invariants, assertions or `#[verified]`; `--all` takes every function"
        ))
    }
}
