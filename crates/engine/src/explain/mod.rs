//! Open goals and failing runs, in the words of the source.

mod goals;
mod trail;
mod values;

use rustydl_kernel::{Proof, Step};
use rustydl_logic::{Claim, Span};
use rustydl_protocol::{Finding, Note, listed};
use rustydl_refute::{Counterexample, Placeholders};
use rustydl_session::wording::certain;
use rustydl_verdict::execution;

pub(crate) use goals::{MAX_FAILURES, budget, open_goals};

fn of_claim(claim: Claim, message: String, fallback: Option<Span>) -> Finding {
    let in_source = |span: &Span| !span.source.is_model;
    let span = claim.span.filter(in_source).or(fallback);
    let mut finding = Finding::new(claim.kind.name(), message, span);
    let related = claim.related.filter(in_source).filter(|&related| Some(related) != span);
    let role = if finding.kind == "precondition" { "required here" } else { "stated here" };
    finding.notes.extend(related.map(|span| Note::new(role, Some(span))));
    finding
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
