//! The three-way comparison of one batch of programs.

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use rustydl_engine::{Outcome, Settings};
use rustydl_logic::Function;
use rustydl_protocol::Status;
use rustydl_refute::{Effort, Ending, Input, Machine, Options, Search, Value, Verdict, run};
use rustydl_session::spawn_prover;
use rustydl_verdict::{LoadOptions, Project, Target};

use crate::claims::{Claims, claims};
use crate::native::{Table, run_all};
use crate::program::{PRELUDE, Program, with_annotations};

/// The interpreter runs on about so many inputs of a program.
const INTERPRETED_INPUTS: usize = 16;
const FAULT: &str = "FAULT";
const STEPS_PER_RUN: u64 = 200_000;
/// A hundredth of the usual budget. With all of it, a few hard goals would take half of the time.
const STEPS_PER_GOAL: u64 = 100_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Kind {
    FalseClaimProved,
    /// Random steps closed it.
    FalseGoalClosed,
    TrueClaimRefuted,
    /// The interpreter and the compiled code differ.
    WrongRun,
    /// A bug in rustydl stopped a proof.
    Crash,
    /// No fault: the prover is incomplete.
    TrueClaimOpen,
    /// No fault either.
    Unsupported,
}

impl Kind {
    pub fn is_fault(self) -> bool {
        self < Kind::TrueClaimOpen
    }
}

#[derive(Clone, Debug)]
pub struct Disagreement {
    pub kind: Kind,
    pub detail: String,
    pub program: Program,
    /// The program and its claims as a labelled case.
    pub source: String,
}

/// How often each thing happened.
#[derive(Clone, Default, Debug)]
pub struct Tally(BTreeMap<String, u64>);

impl Tally {
    pub(crate) fn count(&mut self, event: impl Into<String>) {
        *self.0.entry(event.into()).or_default() += 1;
    }

    pub(crate) fn count_fault(&mut self, kind: Kind) {
        self.count(format!("{FAULT}: {kind:?}"));
    }

    pub fn get(&self, event: &str) -> u64 {
        self.0.get(event).copied().unwrap_or(0)
    }

    pub fn faults(&self) -> u64 {
        self.0.iter().filter(|(event, _)| event.starts_with(FAULT)).map(|(_, count)| count).sum()
    }

    pub fn add(&mut self, other: Tally) {
        for (event, count) in other.0 {
            *self.0.entry(event).or_default() += count;
        }
    }
}

/// Reads what `Display` writes, and sums up the lines about one event.
impl std::str::FromStr for Tally {
    type Err = String;

    fn from_str(text: &str) -> Result<Tally, String> {
        let mut tally = Tally::default();
        for line in text.lines() {
            let parts = line.trim_start().split_once("  ");
            let entry = parts.and_then(|(count, event)| Some((count.parse::<u64>().ok()?, event)));
            let (count, event) = entry.ok_or_else(|| format!("`{line}` is not a count"))?;
            *tally.0.entry(event.to_owned()).or_default() += count;
        }
        Ok(tally)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(event, count)| writeln!(f, "{count:>8}  {event}"))
    }
}

struct Case {
    name: String,
    program: Program,
    table: Table,
    claims: Claims,
}

/// Compares the compiler with the interpreter, and with the prover too if `proves` is set.
pub fn compare(programs: Vec<Program>, proves: bool) -> Result<(Tally, Vec<Disagreement>), String> {
    let work = spawn_prover(move || Batch::default().compare(programs, proves));
    work.map_err(|error| error.to_string())?.join().map_err(|_| "rustydl panicked".to_owned())?
}

#[derive(Default)]
struct Batch {
    tally: Tally,
    disagreements: Vec<Disagreement>,
}

impl Case {
    fn items(&self) -> String {
        let Claims { holds, fails } = &self.claims;
        format!("{}{}{fails}", self.program.items(&self.name, true), holds.as_deref().unwrap_or(""))
    }
}

impl Batch {
    fn compare(
        mut self,
        programs: Vec<Program>,
        proves: bool,
    ) -> Result<(Tally, Vec<Disagreement>), String> {
        let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
        let tables = run_all(&programs, folder.path())?;
        let mut cases = Vec::new();
        for (at, (program, table)) in programs.into_iter().zip(tables).enumerate() {
            let name = format!("p{at}");
            match table {
                Ok(table) => cases.push(Case {
                    claims: claims(&program, &table, &name),
                    name,
                    program,
                    table,
                }),
                Err(error) => {
                    self.tally.count(format!("refused by rustc{error}, seed {}", program.seed))
                }
            }
        }
        let file = folder.path().join("claims.rs");
        let source = with_annotations(PRELUDE) + &cases.iter().map(Case::items).collect::<String>();
        std::fs::write(&file, source).map_err(|error| error.to_string())?;
        let project =
            Project::load(&file, &LoadOptions::default()).map_err(|error| error.to_string())?;
        let targets: HashMap<&str, &Target> =
            project.targets().iter().map(|target| (target.name(), target)).collect();
        let function = |name: &str| targets.get(name).and_then(|target| target.function().ok());
        let outcomes = if proves { prove(&project) } else { HashMap::new() };
        for case in &cases {
            self.tally.count("programs");
            self.interpret(case, function(&case.name));
            for (label, is_true) in [("holds", true), ("fails", false)] {
                let name = format!("{}_{label}", case.name);
                if let Some(claim) = function(&name) {
                    self.search(case, claim, is_true);
                }
                if let Some(outcome) = outcomes.get(&name) {
                    self.judge(case, outcome, is_true);
                }
            }
        }
        Ok((self.tally, self.disagreements))
    }

    fn disagree(&mut self, case: &Case, kind: Kind, detail: String) {
        let source = with_annotations(PRELUDE) + &case.items();
        if kind.is_fault() {
            self.tally.count_fault(kind);
        }
        self.disagreements.push(Disagreement {
            kind,
            detail,
            program: case.program.clone(),
            source,
        });
    }

    fn interpret(&mut self, case: &Case, function: Option<Function>) {
        let Some(function) = function else { return };
        let stride = (case.table.len() / INTERPRETED_INPUTS) | 1;
        for (offsets, expected) in case.program.inputs().iter().zip(&case.table).step_by(stride) {
            let values =
                case.program.params.iter().zip(offsets).map(|(param, &at)| param.value(at));
            let input = Input(values.collect());
            let run = run(&mut Machine::new(STEPS_PER_RUN, Options::default()), function, &input);
            let computed = match (run.ending, run.verdict) {
                (Ending::Returned(result, _), _) if result.is_known() => Some(result),
                (Ending::Panicked, _) => None,
                (_, Verdict::Undecided(reason)) => {
                    self.tally.count(format!("runs cut short by {reason}"));
                    continue;
                }
                (Ending::Returned(..), _) => {
                    self.tally.count("runs with an unknown result");
                    continue;
                }
                (Ending::Unknown, _) => Some(Value::Unknown),
            };
            self.tally.count(if expected.is_some() {
                "runs compared that return"
            } else {
                "runs compared that panic"
            });
            let expected = expected.map(|row| Value::data(0, row.map(Value::int).into()));
            if computed != expected {
                let detail = format!(
                    "on {input:?} rustc gives {expected:?} and the interpreter {computed:?}"
                );
                return self.disagree(case, Kind::WrongRun, detail);
            }
        }
    }

    fn search(&mut self, case: &Case, claim: Function, is_true: bool) {
        match Search::new(claim, Options::default()).run(Effort::Quick) {
            Some(found) if is_true => {
                let detail = format!("{} on {:?}", found.claim.message(), found.inputs);
                self.disagree(case, Kind::TrueClaimRefuted, detail);
            }
            Some(_) => self.tally.count("false claims refuted by the quick search"),
            None => {}
        }
    }

    fn judge(&mut self, case: &Case, outcome: &Outcome, is_true: bool) {
        let is_abstracted = case.program.is_abstracted();
        let class = match (is_true, is_abstracted) {
            (true, false) => "true claims",
            (true, true) => "true claims behind weak annotations",
            (false, _) => "false claims",
        };
        self.tally.count(format!("{class}: {}", outcome.status()));
        let first = outcome.failures.first();
        let detail = first.map_or(outcome.name().to_owned(), |failure| {
            format!("{} ({})", failure.message, failure.stopped.as_deref().unwrap_or(&failure.kind))
        });
        let kind = match outcome.status() {
            _ if outcome.failures.iter().any(|failure| failure.kind == "internal") => Kind::Crash,
            Status::Conditional if case.program.has_doubtful_contract() => return,
            Status::Proved | Status::Conditional if !is_true => Kind::FalseClaimProved,
            Status::Open if is_true && !is_abstracted => Kind::TrueClaimOpen,
            Status::Unsupported if !is_true => Kind::Unsupported,
            _ => return,
        };
        self.disagree(case, kind, detail);
    }
}

fn prove(project: &Project) -> HashMap<String, Outcome> {
    let is_claim =
        |target: &&Target| ["_holds", "_fails"].iter().any(|end| target.name().ends_with(end));
    let claims: Vec<Target> = project.targets().iter().filter(is_claim).cloned().collect();
    let outcomes = verify_alone(project, &claims, STEPS_PER_GOAL);
    outcomes.into_iter().map(|outcome| (outcome.name().to_owned(), outcome)).collect()
}

/// The prover works alone here, or a counterexample would hide a false proof.
pub(crate) fn verify_alone(
    project: &Project,
    targets: &[Target],
    steps_per_goal: u64,
) -> Vec<Outcome> {
    let settings = Settings {
        jobs: NonZeroUsize::new(1),
        skip_counterexamples: true,
        steps_per_goal: Some(steps_per_goal),
        ..Settings::default()
    };
    rustydl_engine::verify(project, targets, &settings, |_| ControlFlow::Continue(()))
}
