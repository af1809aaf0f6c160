//! Whether annotations let the prover show a claim that compiled code breaks.
//!
//! Most programs have a false annotation, which would keep any claim from being proved. So those
//! that the prover rejects are replaced by `true`, and the program is tried again.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

use rustydl_engine::Outcome;
use rustydl_protocol::{Finding, Status};
use rustydl_refute::Random;
use rustydl_verdict::{LoadOptions, Project, Target};

use super::clauses::weakened;
use super::{Generator, Scope};
use crate::compare::{Disagreement, Kind, Tally, verify_alone};
use crate::native::{Table, run_all};
use crate::program::{PRELUDE, Program, with_annotations};

const MAX_ROUNDS: usize = 4;
/// These goals are small. A false one should not cost much more than a true one.
const STEPS_PER_GOAL: u64 = 30_000;
const CLAIM: &str = "_fails";

/// Where a case stands in the file of its batch.
type Lines = Range<u32>;

struct Case {
    program: Program,
    lines: Vec<String>,
}

/// A program whose helpers are all proved, and whose false claim is not.
pub(crate) struct Settled<'a> {
    pub seed: u64,
    pub claim: &'a Target,
    pub helpers: Vec<&'a Target>,
}

/// `then` may look for more faults in each program that has none so far.
pub(crate) fn check(
    programs: Vec<Program>,
    mut then: impl FnMut(&Settled, &mut Tally) -> Option<(Kind, String)>,
) -> Result<(Tally, Vec<Disagreement>), String> {
    let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
    let tables = run_all(&programs, folder.path())?;
    let (mut tally, mut faults, mut cases) = (Tally::default(), Vec::new(), Vec::new());
    for (at, (program, table)) in programs.into_iter().zip(tables).enumerate() {
        match table {
            Ok(table) => cases.push(Case::new(program, &table, &format!("p{at}"))),
            Err(_) => tally.count("refused by rustc"),
        }
    }
    for round in 1..=MAX_ROUNDS {
        let Some((project, ranges)) = load(&mut cases, folder.path(), &mut tally)? else { break };
        let mut again = Vec::new();
        for (mut case, range) in cases.into_iter().zip(ranges) {
            let is_own =
                |it: &&Target| it.span().is_some_and(|at| range.contains(&at.position().0));
            let targets: Vec<Target> = project
                .targets()
                .iter()
                .filter(is_own)
                .filter(|it| it.is_annotated())
                .cloned()
                .collect();
            let outcomes = verify_alone(&project, &targets, STEPS_PER_GOAL);
            let (Some((claim, helpers)), Some((outcome, others))) =
                (targets.split_last(), outcomes.split_last())
            else {
                return Err(format!("the program of seed {} has no claim", case.program.seed));
            };
            let failures = || outcomes.iter().flat_map(|it| &it.failures);
            let mut fault = match failures().find(|it| it.kind == "internal") {
                Some(failure) => Some((Kind::Crash, failure.message.clone())),
                None => (outcome.status() == Status::Proved)
                    .then(|| (Kind::FalseClaimProved, outcome.name().to_owned())),
            };
            if fault.is_none() && round < MAX_ROUNDS && case.weaken(failures(), &range) {
                again.push(case);
                continue;
            }
            tally.count("programs");
            let are_proved = others.iter().all(|it| it.status() == Status::Proved);
            if fault.is_none() {
                tally.count(why_unproved(&outcomes, are_proved));
            }
            // The kernel alone does not see all that makes a claim `unsupported`.
            if fault.is_none() && are_proved && outcome.status() == Status::Open {
                let settled =
                    Settled { seed: case.program.seed, claim, helpers: helpers.iter().collect() };
                fault = then(&settled, &mut tally);
            }
            if let Some((kind, detail)) = fault {
                tally.count_fault(kind);
                let source = with_annotations(PRELUDE) + &case.lines.join("\n") + "\n";
                faults.push(Disagreement { kind, detail, program: case.program, source });
            }
        }
        cases = again;
    }
    Ok((tally, faults))
}

fn why_unproved(outcomes: &[Outcome], are_helpers_proved: bool) -> &'static str {
    let mut failures = outcomes.iter().flat_map(|it| &it.failures);
    if outcomes.iter().any(|it| it.status() == Status::Unsupported) {
        "programs that are unsupported"
    } else if are_helpers_proved && failures.all(|it| it.kind == "postcondition") {
        "programs in which all but the false claim is proved"
    } else {
        "programs with another open goal"
    }
}

/// The project, and the lines of each case in it. Cases that do not compile are dropped.
fn load(
    cases: &mut Vec<Case>,
    folder: &Path,
    tally: &mut Tally,
) -> Result<Option<(Project, Vec<Lines>)>, String> {
    let file = folder.join("annotated.rs");
    while !cases.is_empty() {
        let (mut source, mut ranges) = (with_annotations(PRELUDE), Vec::new());
        let mut next = source.lines().count() as u32 + 1;
        for Case { lines, .. } in cases.iter() {
            ranges.push(next..next + lines.len() as u32);
            next += lines.len() as u32;
            source += &(lines.join("\n") + "\n");
        }
        std::fs::write(&file, source).map_err(|error| error.to_string())?;
        let errors = match Project::load(&file, &LoadOptions::default()) {
            Ok(project) => return Ok(Some((project, ranges))),
            Err(error) => error.to_string(),
        };
        let lines =
            errors.split("annotated.rs:").filter_map(|it| it.split(':').next()?.parse().ok());
        let refused: BTreeSet<usize> =
            lines.filter_map(|line| ranges.iter().position(|it| it.contains(&line))).collect();
        if refused.is_empty() {
            return Err(errors);
        }
        for &at in refused.iter().rev() {
            tally.count("refused with its annotations");
            cases.remove(at);
        }
    }
    Ok(None)
}

impl Case {
    fn new(program: Program, table: &Table, name: &str) -> Case {
        let (helpers, body, _) = program.text(name);
        let signature = program.signature(&format!("{name}{CLAIM}"));
        // The claim shares a line with the signature, so that it is never weakened.
        let claim = false_claim(&program, table);
        let text =
            with_annotations(&format!("{helpers}//@ fails\n{claim} {signature} {{\n{body}}}"));
        Case { lines: text.lines().map(str::to_owned).collect(), program }
    }

    /// Whether it took back an annotation.
    fn weaken<'a>(&mut self, failures: impl Iterator<Item = &'a Finding>, range: &Lines) -> bool {
        let mut is_weaker = false;
        for failure in failures {
            let notes = failure.notes.iter().filter_map(|note| note.place.as_ref());
            for place in failure.place.iter().chain(notes).filter(|it| range.contains(&it.line)) {
                let line = &mut self.lines[(place.line - range.start) as usize];
                if let Some(weaker) = weakened(line) {
                    (*line, is_weaker) = (weaker, true);
                }
            }
        }
        is_weaker
    }
}

/// A contract that one input breaks: the program panics on it, or returns what the contract denies.
fn false_claim(program: &Program, table: &Table) -> String {
    let mut generator = Generator::new(Random::new(!program.seed), Scope::default());
    let inputs = program.inputs();
    let focus = generator.random.below(inputs.len());
    let values = program.params.iter().zip(&inputs[focus]);
    let point: Vec<String> =
        values.map(|(it, &at)| format!("{} == {}", it.name, it.literal(at))).collect();
    let point = point.join(" && ");
    let ensures = table[focus].map_or("true".to_owned(), |result| {
        let result = result.map(|number| format!("{number}i128")).join(", ");
        format!("!({point} && (result === ({result})))")
    });
    let mut requires = if generator.random.one_in(2) { point } else { "a < 3".to_owned() };
    if generator.random.one_in(150) {
        requires += &format!(" && {}", generator.with_large_literal("a"));
    }
    format!("#[requires({requires})] #[ensures({ensures})]")
}
