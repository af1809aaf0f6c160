//! Holds verdicts against compiled code, and withdraws those that it contradicts.

use rustydl_cross::native::Native;
use rustydl_cross::{Behaviour, Discrepancy, Proved, Report, Verdict};
use rustydl_logic::Span;
use rustydl_protocol::{Finding, Note, Place, Status};
use rustydl_verdict::{Cache, Remarks, Slot, Target, Unproved};

use crate::attempt::Extras;
use crate::outcome::Outcome;
use crate::settings::Settings;

const REPORT_IT: &str = "this is a bug in rustydl; please report it with this function";

/// A function's name and place.
type Named = (String, Option<Place>);

/// What an entry of `assumes` means for a run that fails.
#[derive(PartialEq)]
enum Assumption {
    IgnoredOverflow,
    /// A `prusti_assume!`, which leaves some runs out.
    Statement,
    /// `--trust-impls`, which leaves some instances out.
    Impl,
    /// It speaks of all runs, so one that fails shows that it, or another, is false.
    Claim,
}

impl Assumption {
    fn of(text: &str) -> Assumption {
        match text {
            _ if text.starts_with("--ignore-overflow") => Assumption::IgnoredOverflow,
            _ if text.starts_with("`prusti_assume!") => Assumption::Statement,
            _ if text.starts_with("--trust-impls") => Assumption::Impl,
            _ => Assumption::Claim,
        }
    }
}

/// Runs the compiled code behind `outcomes`, which are those of `targets`, and corrects them.
/// Returns the outcomes of the other assumed functions that were run: those that the proofs
/// rest on and, with `all_specifications`, every `#[extern_spec]` of the targets' crates.
pub fn cross_check(
    targets: &[Target],
    outcomes: &mut [Outcome],
    settings: &Settings,
    all_specifications: bool,
) -> Vec<Outcome> {
    let mut others: Vec<Outcome> = Vec::new();
    let (mut start, mut withdrawn) = (0, Vec::new());
    for unit in targets.chunk_by(|a, b| std::ptr::eq(a.program(), b.program())) {
        let Some(own) = outcomes.get_mut(start..start + unit.len()) else { break };
        start += unit.len();
        let (assumed, mut more) = assumed_by(unit, own, all_specifications);
        let all = unit.iter().zip(own).chain(assumed.iter().zip(&mut more));
        withdrawn.extend(check_crate(all.collect(), settings));
        more.retain(|new| {
            !others
                .iter()
                .any(|it| it.name() == new.name() && it.verdict.place() == new.verdict.place())
        });
        others.extend(more);
    }
    withdraw_users(outcomes, withdrawn);
    others
}

/// The `#[trusted]` functions and external specifications to run besides the targets of one crate.
fn assumed_by(
    targets: &[Target],
    outcomes: &[Outcome],
    all_specifications: bool,
) -> (Vec<Target>, Vec<Outcome>) {
    let native = Native::new(targets[0].program());
    let mut found = (Vec::new(), Vec::new());
    for entry in native.assumed() {
        let is_wanted = all_specifications && native.is_own_specification(&entry);
        let Some((target, verdict)) = rustydl_verdict::Verdict::of_assumed(&targets[0], &entry)
        else {
            continue;
        };
        let is_used = outcomes.iter().any(|outcome| assumes(outcome, target.name()));
        if (is_wanted || is_used) && !targets.iter().any(|it| it.id() == target.id()) {
            found.1.push(Outcome::new(verdict, Remarks::default(), Extras::default()));
            found.0.push(target);
        }
    }
    found
}

fn assumes(outcome: &Outcome, name: &str) -> bool {
    let mut assumed = outcome
        .verdict
        .assumes()
        .iter()
        .filter_map(|text| text.strip_prefix("#[")?.split_once("] "));
    assumed.any(|(_, function)| function == name)
}

/// Returns the functions whose contracts counted, and no longer do.
fn check_crate(all: Vec<(&Target, &mut Outcome)>, settings: &Settings) -> Vec<Named> {
    let (mut verdicts, mut checked, mut withdrawn) = (Vec::new(), Vec::new(), Vec::new());
    for (target, outcome) in all {
        if let (Some(entry), Some(verdict)) = (target.entry(), verdict_of(outcome)) {
            verdicts.push((entry.clone(), verdict));
            checked.push((target, outcome));
        } else if outcome.status() == Status::Proved {
            outcome.cross_check_note = Some("it is no Rust function".into());
        }
    }
    let Some(program) = checked.first().map(|(target, _)| target.program()) else {
        return withdrawn;
    };
    for ((target, outcome), report) in
        checked.into_iter().zip(rustydl_cross::cross_check(program, &verdicts))
    {
        let before = outcome.status();
        outcome.correct(report, target.span());
        if outcome.status() != before
            && let Ok(cache) = Cache::open()
        {
            Slot::new(&cache, target, settings.semantics(), settings.cache_key(), ())
                .inspect(Slot::forget);
        }
        if before.is_success() && !outcome.status().is_success() {
            withdrawn.push((outcome.name().to_owned(), outcome.verdict.place().cloned()));
        }
    }
    withdrawn
}

fn verdict_of(outcome: &Outcome) -> Option<Verdict> {
    match outcome.status() {
        Status::Proved => Some(Verdict::Proved(Proved {
            terminates: outcome.verdict.terminates(),
            ignores_overflow: outcome.rests_on(Assumption::IgnoredOverflow),
            has_assumptions: outcome.rests_on(Assumption::Statement),
        })),
        Status::Trusted => Some(Verdict::Assumed),
        Status::Refuted => Some(Verdict::Refuted(outcome.counterexample.clone()?)),
        Status::Conditional | Status::Open | Status::Unsupported => None,
    }
}

impl Outcome {
    fn rests_on(&self, kind: Assumption) -> bool {
        self.verdict.assumes().iter().any(|text| Assumption::of(text) == kind)
    }

    fn correct(&mut self, report: Report, span: Option<Span>) {
        (self.cross_checked, self.cross_check_note) = (report.runs, report.note);
        let Some(discrepancy) = report.discrepancy else { return };
        let mut finding = describe(self.name(), discrepancy, span);
        let mut blame = |text: &str| finding.notes.push(Note::new(text, None));
        let withdrawn = match self.status() {
            Status::Trusted => {
                blame("its contract is assumed, and its compiled code was run on this input");
                Unproved::Refuted
            }
            Status::Proved if self.rests_on(Assumption::Impl) => {
                blame("its proof holds only for the impls that `--trust-impls` is right about");
                return self.warnings.push(finding);
            }
            Status::Proved if self.rests_on(Assumption::Claim) => {
                blame(&format!(
                    "so what its proof assumes is not all true: {}",
                    self.verdict.assumes().join(", ")
                ));
                Unproved::Refuted
            }
            status => {
                finding.kind = "internal".into();
                finding.message =
                    format!("`{}` was {status}, but {}", self.name(), finding.message);
                finding.help = Some(REPORT_IT.into());
                Unproved::Open
            }
        };
        self.verdict.withdraw(withdrawn);
        (self.failures, self.test) = (vec![finding], None);
    }
}

fn describe(name: &str, discrepancy: Discrepancy, span: Option<Span>) -> Finding {
    let Discrepancy { instance, inputs, outputs, behaviour } = discrepancy;
    let mut finding = match behaviour {
        Behaviour::Panics { message, place } => {
            Finding::new("panic", format!("the compiled code panics at {place}: {message}"), span)
        }
        Behaviour::Breaks(claim) => {
            let broken = claim.message().replace("may not hold", "does not hold");
            Finding::new(
                claim.kind.name(),
                format!("in the compiled code, {broken}"),
                claim.span.or(span),
            )
        }
        Behaviour::KeepsItsContract => {
            Finding::new("internal", "the compiled code keeps its contract on that input", span)
        }
        Behaviour::DoesNotCompile(why) => {
            Finding::new("internal", format!("no program can make that call: {why}"), span)
        }
    };
    finding.counterexample = Some(inputs.into_iter().collect());
    finding.values = outputs.into_iter().collect();
    if instance.ends_with('>') && !name.ends_with(instance.trim_start_matches(':')) {
        finding.notes.push(Note::new(
            format!("the instance is `{}`", instance.trim_start_matches(':')),
            None,
        ));
    }
    finding
}

/// A proof that uses a contract which a run has broken is only conditional.
fn withdraw_users(outcomes: &mut [Outcome], mut pending: Vec<Named>) {
    while let Some((name, place)) = pending.pop() {
        for user in outcomes.iter_mut().filter(|it| it.name() != name) {
            let is_direct = user.verdict.uses().contains(&name);
            // One that only its compiled code has refuted did so for want of this contract.
            let was_proved = user.status() == Status::Proved
                || user.status() == Status::Refuted && user.counterexample.is_none();
            if was_proved && (is_direct || assumes(user, &name)) {
                let message =
                    format!("its proof rests on `{name}`, which the cross-check did not bear out");
                let notes = vec![Note { text: "that function".into(), place: place.clone() }];
                let finding = Finding {
                    place: user.verdict.place().cloned(),
                    notes,
                    ..Finding::new("dependency", message, None)
                };
                user.verdict.withdraw(Unproved::Conditional);
                user.failures = vec![finding];
                pending.push((user.name().to_owned(), user.verdict.place().cloned()));
            }
        }
    }
}
