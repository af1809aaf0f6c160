//! The search for a function's proofs, and for a counterexample where they stay open.

use std::cell::{Cell, RefCell};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use rustydl_auto::{Budget, Control, Model, OpenGoal, Oracle, Stop};
use rustydl_kernel::{Proof, Rejection};
use rustydl_logic::{Unsupported, work};
use rustydl_protocol::Finding;
use rustydl_refute::Effort;
use rustydl_session::{Scripts, proof_text, saved};
use rustydl_solver::Limits;
use rustydl_verdict::{Obligations, Origin, Remarks, Target, Unproved};

use crate::attempt::Attempt;
use crate::refuter::Refuter;
use crate::settings::{SavedProofs, Settings};
use crate::smt::Smt;
use crate::{contradictions, explain};

/// What the search for contradictory preconditions and invariants may cost.
const WORK_FOR_WARNINGS: u64 = 10_000_000;

fn obligations(target: &Target, settings: &Settings) -> Result<Obligations, Unsupported> {
    target.obligations(settings.semantics()).map_err(unsupported)
}

pub(crate) fn unsupported(rejection: Rejection) -> Unsupported {
    match rejection {
        Rejection::Unsupported(unsupported) => unsupported,
        Rejection::Invalid(construct) => Unsupported { construct, span: None },
    }
}

fn trees(proofs: &[Proof], settings: &Settings) -> Option<String> {
    let detail = settings.show_proof?;
    Some(proofs.iter().map(|proof| proof_text::tree(proof, detail)).collect())
}

/// What the saved proofs in `folder` show.
pub(crate) fn replayed(
    folder: &Path,
    target: &Target,
    settings: &Settings,
    cancel: &AtomicBool,
) -> Result<Attempt, Unsupported> {
    let obligations = obligations(target, settings)?;
    let saved::Replayed { proofs, failures, warnings } =
        saved::check(folder, target, &obligations, cancel);
    let mut attempt = Attempt::of(&obligations, &proofs, Origin::Hand);
    if !failures.is_empty() {
        let remarks = Remarks { failures, steps: attempt.remarks.steps, ..Remarks::default() };
        attempt = Attempt::without_evidence(target, remarks);
    }
    attempt.remarks.warnings = warnings;
    attempt.extras.proof = trees(&proofs, settings);
    Ok(attempt)
}

pub(crate) fn prove(
    target: &Target,
    scripts: &Scripts,
    settings: &Settings,
    cancel: &AtomicBool,
) -> Result<Attempt, Unsupported> {
    let obligations = obligations(target, settings)?;
    let refuter = RefCell::new(Refuter::new(target, &obligations, settings));
    let (mut proofs, mut open, mut misfits) = (Vec::new(), Vec::new(), Vec::new());
    let (times, budget) = (Cell::default(), Budget::new(settings.effort()));
    let (smt, rules) = (Smt::new(settings), target.rules());
    for obligation in obligations.iter() {
        let ask = |goal: &_, limits: &Limits| smt.ask(&rules, obligation.options(), goal, limits);
        let oracle = smt.is_wanted().then_some::<Oracle>(&ask);
        let refutes = |model: &Model| refuter.borrow_mut().offer(obligation, model);
        let control = Control {
            cancel: Some(cancel),
            budget: Some(&budget),
            refutes: Some(&refutes),
            times: Some(&times),
            ..Control::default()
        };
        let Settings { total, steps_per_goal, .. } = *settings;
        let search = rustydl_auto::Settings { total, oracle, steps_per_goal };
        let found = scripts.search(obligation, search, control);
        misfits.extend(found.misfit);
        open.extend(found.open.into_iter().map(|goal| (proofs.len(), goal)));
        proofs.push(found.proof);
    }

    let origin = if scripts.texts().is_empty() { Origin::Automation } else { Origin::Hand };
    let mut attempt = Attempt::of(&obligations, &proofs, origin);
    attempt.extras.times = times.get();
    attempt.extras.proof = trees(&proofs, settings);
    attempt.remarks.warnings = target.warnings().to_vec();
    if let Some(SavedProofs::Write(folder)) = &settings.proofs {
        attempt.remarks.warnings.extend(saved::save(folder, target, &proofs));
    }
    smt.report(&mut attempt, target.span());
    let (mut refuter, work_before) = (refuter.into_inner(), work::spent());
    if attempt.evidence.is_closed() {
        let warnings = &mut attempt.remarks.warnings;
        // What is found before the budget runs out is kept.
        _ = work::within(WORK_FOR_WARNINGS, || {
            proofs.iter().for_each(|proof| warnings.extend(contradictions::warnings(proof)));
        });
        warnings.extend(misfits);
    } else if !cancel.load(Ordering::SeqCst) {
        diagnose(&mut attempt, target, &proofs, &open, &mut refuter);
        // They come first: the open goals are their consequence.
        attempt.remarks.failures.splice(..0, misfits);
    }
    attempt.remarks.work = budget.spent() + refuter.work() + (work::spent() - work_before);
    Ok(attempt)
}

/// Says why the proofs are not closed. Each open goal comes with the position of its proof.
fn diagnose(
    attempt: &mut Attempt,
    target: &Target,
    proofs: &[Proof],
    open: &[(usize, OpenGoal)],
    refuter: &mut Refuter,
) {
    let models = open.iter().filter_map(|(proof, goal)| Some((*proof, goal.model.as_deref()?)));
    for (proof, model) in models.take(explain::MAX_FAILURES) {
        refuter.suggest(proofs[proof].obligation(), model);
    }
    // If only its definition is open, running the function would tell nothing.
    if !attempt.evidence.closes_contracts()
        && let Some(counterexample) = refuter.run(Effort::Full)
    {
        attempt.remarks.unproved = Unproved::Refuted;
        attempt.remarks.failures = vec![explain::failing_run(counterexample)];
        attempt.extras.counterexample = Some(Box::new(counterexample.clone()));
        attempt.extras.test =
            Some(rustydl_refute::test_for(counterexample).unwrap_or_else(|reason| {
                format!("// No test for `{}`: {reason}.\n", counterexample.function.item)
            }));
        return;
    }
    let unsupported = open.iter().find_map(|(_, goal)| match &goal.stop {
        Stop::Unsupported(what) => {
            let span = what.span.or(goal.claim.and_then(|claim| claim.span));
            Some(Finding::unsupported(&Unsupported { span, ..what.clone() }))
        }
        _ => None,
    });
    if let Some(unsupported) = unsupported {
        (attempt.remarks.unproved, attempt.remarks.failures) =
            (Unproved::Unsupported, vec![unsupported]);
        return;
    }
    attempt.remarks.failures = explain::open_goals(proofs, open);
    if let Some(run) = refuter.broken_annotation() {
        explain::add_wrong_annotation(&mut attempt.remarks.failures, &run);
    }
    attempt.remarks.failures.extend(explain::budget(target, open));
}
