//! Open goals and failing runs, in the words of the source.

mod trail;
mod values;

use rustydl_auto::{OpenGoal, Stop};
use rustydl_kernel::{Proof, Step, Subject};
use rustydl_logic::{Claim, ClaimKind, Span};
use rustydl_protocol::{Finding, Note, listed};
use rustydl_refute::{Audit, Counterexample, Placeholders, audit};
use rustydl_session::wording::{certain, doubtful};
use rustydl_solver::Stop::NoContradiction;
use rustydl_verdict::execution;

use trail::{Gap, Trail};

fn of_claim(claim: Claim, message: String, fallback: Option<Span>) -> Finding {
    let in_source = |span: &Span| !span.source.is_model;
    let span = claim.span.filter(in_source).or(fallback);
    let mut finding = Finding::new(claim.kind.name(), message, span);
    let related = claim.related.filter(in_source).filter(|&related| Some(related) != span);
    let role = if finding.kind == "precondition" { "required here" } else { "stated here" };
    finding.notes.extend(related.map(|span| Note::new(role, Some(span))));
    finding
}

pub(crate) fn open_goal(proof: &Proof, open: &OpenGoal) -> Finding {
    let (goal, claim, model) = (open.goal, open.claim, open.model.as_deref());
    let audit = model.map(|model| audit(&proof.goal(goal).sequent, &|term| model.value(term)));
    let model = model.filter(|_| audit != Some(Audit::Wrong));
    let signature = proof.obligation().function().and_then(|function| function.span);
    let named = claim.unwrap_or_else(|| Claim::new(ClaimKind::Goal, "a goal remains open", None));
    let mut finding = of_claim(named, doubtful(named), signature);
    let quoted = claim.iter().flat_map(|claim| [claim.span, claim.related]).flatten();
    let trail =
        Trail::to(proof, goal, model, &quoted.map(Span::text).collect::<Vec<_>>().join(" "));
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
    finding.goal = Some(rustydl_session::sequent_text(&proof.goal(goal).sequent, false));
    finding.stopped = Some(why_stopped(&open.stop, audit));
    finding
}

fn why_stopped(stop: &Stop, audit: Option<Audit>) -> String {
    match audit {
        _ if *stop != Stop::Solver(NoContradiction) => return stop.to_string(),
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

pub(crate) fn failing_run(run: &Counterexample) -> Finding {
    const MAX_CALLS: usize = 4;
    let mut finding = of_claim(run.claim, certain(run.claim), run.function.span);
    finding.counterexample = Some(run.inputs.iter().cloned().collect());
    finding.values = run.state.iter().cloned().collect();
    finding.branches = trail::of_run(&run.decisions);
    for &call in run.calls.iter().filter(|call| !call.source.is_model).take(MAX_CALLS) {
        let note = Note::new("in this call", Some(call));
        if note.place != finding.place && !finding.notes.contains(&note) {
            finding.notes.push(note);
        }
    }
    let legend = match run.placeholders {
        Placeholders::None => None,
        Placeholders::AnyValue => Some("for each `_`, any value of its type will do"),
        Placeholders::Numbered => Some(
            "each `<value N>` is some value of its type, and different numbers are different values",
        ),
    };
    finding.notes.extend(legend.map(|text| Note::new(text, None)));
    finding
}

pub(crate) fn loops_without_variant(proofs: &[Proof]) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (proof, applied) in proofs.iter().flat_map(|p| p.steps().iter().map(move |step| (p, step)))
    {
        if matches!(&applied.step, Step::LoopInvariant(_, spec) if spec.variant.is_none()) {
            let span = execution(proof, applied).and_then(|run| run.focus.user_span());
            let finding = Finding::new("variant", "this loop is not shown to terminate", span)
                .with_help("give it a `#[variant(..)]`: a number that each round lowers, and that stays at or above zero");
            findings.extend((!findings.contains(&finding)).then_some(finding));
        }
    }
    findings
}

/// Puts a run that keeps the contract, but breaks a loop's annotation, in the place of the open
/// goals about that annotation: it shows that no proof of them exists.
pub(crate) fn add_wrong_annotation(failures: &mut Vec<Finding>, run: &Counterexample) {
    let mut finding = failing_run(run);
    let input = finding.counterexample.take().unwrap_or_default();
    let when = match input.is_empty() {
        true => "whenever the function runs".into(),
        false => format!("on the input {}", listed(&input)),
    };
    finding.notes.push(Note::new(format!("this happens {when}"), None));
    let replaced = failures.extract_if(.., |open| open.place == finding.place).last();
    if finding.kind == "invariant" {
        let plain = || {
            format!(
                "the invariant `{}` does not hold",
                run.claim.span.map_or("..".into(), Span::excerpt)
            )
        };
        let without_doubt = |open: Finding| open.message.replace("` may not ", "` does not ");
        finding.message = replaced.map_or_else(plain, without_doubt);
    }
    let help = "correct the annotation; no input was found that breaks the contract itself";
    failures.insert(0, finding.with_help(help));
}
