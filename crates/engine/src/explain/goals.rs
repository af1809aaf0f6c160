//! The findings for a function's open goals, within a budget.

use rustc_hash::FxHashSet;
use rustydl_auto::{OpenGoal, Stop};
use rustydl_kernel::{Proof, Subject};
use rustydl_logic::{Claim, ClaimKind, Span, work};
use rustydl_protocol::{Finding, Note, StopReason};
use rustydl_refute::{Audit, audit};
use rustydl_session::wording::doubtful;
use rustydl_solver::Stop as SolverStop;
use rustydl_verdict::Target;

use super::of_claim;
use super::trail::{Gap, Trail};

/// More open goals than this are counted, not shown.
pub(crate) const MAX_FAILURES: usize = 10;
/// What all explanations of one function may cost, and each detail of one.
const WORK: u64 = 20_000_000;
const WORK_PER_DETAIL: u64 = 5_000_000;

/// Each open goal comes with the position of its proof.
pub(crate) fn open_goals(proofs: &[Proof], open: &[(usize, OpenGoal)]) -> Vec<Finding> {
    // A goal that the search never came to says nothing about the code.
    let is_tried = |goal: &OpenGoal| goal.stop != Stop::OutOfBudget || goal.model.is_some();
    let mut claims = FxHashSet::default();
    let distinct: Vec<_> =
        open.iter().filter(|(_, goal)| is_tried(goal) && claims.insert(goal.claim)).collect();
    let deadline = work::spent() + WORK;
    let shown = distinct.iter().take(MAX_FAILURES);
    let mut findings: Vec<Finding> =
        shown.map(|(proof, goal)| open_goal(&proofs[*proof], goal, deadline)).collect();
    if let (Some(last), more @ 1..) =
        (findings.last_mut(), distinct.len().saturating_sub(MAX_FAILURES))
    {
        last.notes.push(Note::new(format!("{more} more claims are open"), None));
    }
    findings
}

/// Says that the budget ran out, if it did, and where the search had come to.
pub(crate) fn budget(target: &Target, open: &[(usize, OpenGoal)]) -> Option<Finding> {
    let (_, first) = open.iter().find(|(_, goal)| goal.stop == Stop::OutOfBudget)?;
    let message =
        format!("the budget ran out before `{}` was proved; `--effort` raises it", target.name());
    let mut finding = Finding::new("budget", message, target.span());
    finding.reason = Some(StopReason::Budget);
    let place = first.claim.and_then(|claim| claim.span).filter(|span| !span.source.is_model);
    finding.notes.extend(place.map(|span| Note::new("this is not settled", Some(span))));
    let help = "try `--effort 4`, or make the proof shorter with contracts on callees and invariants on loops";
    Some(finding.with_help(help))
}

/// A detail that costs too much is left out.
fn detail<T>(deadline: u64, compute: impl FnOnce() -> T) -> Option<T> {
    work::within(WORK_PER_DETAIL.min(deadline.saturating_sub(work::spent())), compute).ok()
}

fn open_goal(proof: &Proof, open: &OpenGoal, deadline: u64) -> Finding {
    let (goal, claim, model) = (open.goal, open.claim, open.model.as_deref());
    let sequent = &proof.goal(goal).sequent;
    let text = detail(deadline, || rustydl_session::sequent_text(sequent, false));
    let audit =
        model.and_then(|model| detail(deadline, || audit(sequent, &|term| model.value(term))));
    let model = model.filter(|_| audit != Some(Audit::Wrong));
    let signature = proof.obligation().function().and_then(|function| function.span);
    let named = claim.unwrap_or_else(|| Claim::new(ClaimKind::Goal, "a goal remains open", None));
    let mut finding = of_claim(named, doubtful(named), signature);
    let quoted = claim.iter().flat_map(|claim| [claim.span, claim.related]).flatten();
    let quoted = quoted.map(Span::text).collect::<Vec<_>>().join(" ");
    let trail = detail(deadline, || Trail::to(proof, goal, model, &quoted)).unwrap_or_default();
    let help = match (trail.gap, finding.kind.as_str()) {
        (_, "variant") if matches!(proof.obligation().subject(), Subject::Definition(_)) => {
            Some("give the function a `#[variant]` that each recursive use lowers".into())
        }
        (_, "variant") => {
            Some("a variant has to get smaller each time, and stay at or above zero".into())
        }
        (Some(Gap::Invariant), _) => {
            Some("no failing input was found: the loop's invariant may be too weak".into())
        }
        (Some(Gap::NoInvariant), _) => {
            Some("no failing input was found: the loop may need an `#[invariant(..)]`".into())
        }
        (Some(Gap::Contract(callee)), _) => Some(format!(
            "no failing input was found: the contract of `{}` may be too weak",
            callee.item
        )),
        (None, _) => None,
    };
    (finding.branches, finding.values, finding.help) = (trail.notes, trail.values, help);
    finding.goal = text;
    finding.stopped = Some(why_stopped(&open.stop, audit));
    finding.reason = reason(&open.stop);
    finding
}

fn reason(stop: &Stop) -> Option<StopReason> {
    Some(match stop {
        Stop::OutOfBudget | Stop::Solver(SolverStop::OutOfSteps) => StopReason::Budget,
        Stop::Solver(SolverStop::NoContradiction) => StopReason::NoContradiction,
        Stop::Solver(SolverStop::NoWitness) => StopReason::NoWitness,
        Stop::Solver(SolverStop::TooDeep) => StopReason::TooDeep,
        Stop::Solver(SolverStop::NonLinear) => StopReason::NonLinear,
        Stop::OutOfSteps => StopReason::Unrolling,
        Stop::Stuck(_) | Stop::Unsupported(_) => StopReason::Stuck,
        Stop::Cancelled | Stop::Solver(SolverStop::Cancelled) | Stop::Paused => return None,
    })
}

fn why_stopped(stop: &Stop, audit: Option<Audit>) -> String {
    match audit {
        _ if reason(stop) == Some(StopReason::Budget) => "the budget ran out; `--effort` raises it",
        _ if *stop != Stop::Solver(SolverStop::NoContradiction) => return stop.to_string(),
        Some(Audit::Confirmed) => {
            "the solver found values that meet the assumptions and break the claim"
        }
        Some(Audit::Wrong) => {
            "the solver found no proof, and the values that it tried are no counterexample"
        }
        _ => "the solver found no proof, and the values that it tried could not be checked",
    }
    .to_owned()
}
