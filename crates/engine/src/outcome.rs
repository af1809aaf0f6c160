//! A verdict with all that explains it.

use rustydl_protocol::{Finding, Place, Status};
use rustydl_verdict::{Remarks, Verdict};
use serde::{Serialize, Serializer};

use crate::attempt::Extras;

/// The result for one function or problem. Its serialised form is that of `--format json`.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub verdict: Verdict,
    pub steps: u64,
    /// The counted work, which is the same on every machine.
    pub work: u64,
    pub millis: f64,
    pub cached: bool,
    /// How many runs of its compiled code were held against this verdict.
    pub cross_checked: u64,
    /// Why the cross-check made no runs, or fewer than it planned.
    pub cross_check_note: Option<String>,
    pub failures: Vec<Finding>,
    pub warnings: Vec<Finding>,
    /// The proof tree as text, if it was asked for.
    pub proof: Option<String>,
    pub times: rustydl_auto::Times,
    /// A `#[test]` that runs the counterexample.
    pub test: Option<String>,
    pub(crate) counterexample: Option<Box<rustydl_refute::Counterexample>>,
    /// The goals that our solver left, as SMT-LIB, if they were asked for.
    pub smt_scripts: Vec<String>,
}

impl Outcome {
    pub(crate) fn new(verdict: Verdict, remarks: Remarks, extras: Extras) -> Outcome {
        Outcome {
            verdict,
            steps: remarks.steps,
            work: remarks.work,
            millis: extras.millis,
            cached: extras.cached,
            cross_checked: 0,
            cross_check_note: None,
            failures: remarks.failures,
            warnings: remarks.warnings,
            proof: extras.proof,
            times: extras.times,
            test: extras.test,
            counterexample: extras.counterexample,
            smt_scripts: extras.smt_scripts,
        }
    }

    pub fn name(&self) -> &str {
        self.verdict.name()
    }

    pub fn status(&self) -> Status {
        self.verdict.status()
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Json<'a> {
    name: &'a str,
    status: Status,
    terminates: bool,
    steps: u64,
    work: u64,
    millis: f64,
    cached: bool,
    cross_checked: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    cross_check_note: Option<&'a str>,
    assumes: &'a [String],
    failures: &'a [Finding],
    warnings: &'a [Finding],
    uses: &'a [String],
    #[serde(flatten)]
    place: Option<&'a Place>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<&'a str>,
}

impl Serialize for Outcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = Json {
            name: self.verdict.name(),
            status: self.verdict.status(),
            terminates: self.verdict.terminates(),
            steps: self.steps,
            work: self.work,
            millis: self.millis,
            cached: self.cached,
            cross_checked: self.cross_checked,
            cross_check_note: self.cross_check_note.as_deref(),
            assumes: self.verdict.assumes(),
            failures: &self.failures,
            warnings: &self.warnings,
            uses: self.verdict.uses(),
            place: self.verdict.place(),
            proof: self.proof.as_deref(),
        };
        json.serialize(serializer)
    }
}
