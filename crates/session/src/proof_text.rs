//! Proofs and goals as text.

use std::fmt::Write;

use rustydl_kernel::{Applied, GoalId, Proof, Step};
use rustydl_verdict::execution;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum ProofDetail {
    Rules,
    Sequents,
}

pub fn rule_name(step: &Step) -> String {
    match step {
        Step::Taclet(application) => application.rule.to_string(),
        Step::Simplify(_) => "simplify".into(),
        Step::Unlabel(_) => "unlabel".into(),
        Step::LoopInvariant(..) => "loopInvariant".into(),
        Step::Contract { .. } => "useFnContract".into(),
        Step::Summary(..) => "useSummary".into(),
        Step::Lemma { .. } => "useLemma".into(),
        Step::Merge { .. } => "merge".into(),
        Step::Certificate(_) => "certificate".into(),
        Step::Oracle(solver, _) => format!("oracle {solver}"),
    }
}

/// One line for each goal, with its number and rule. The last branch of a split goes on without
/// indentation, so that a long function does not drift to the right.
pub fn tree(proof: &Proof, detail: ProofDetail) -> String {
    let mut text = String::new();
    // Each with its margin, and the line that opens its branch.
    let mut pending = vec![(Proof::ROOT, String::from("  "), None)];
    while let Some((id, margin, heading)) = pending.pop() {
        text.extend(heading);
        let goal = proof.goal(id);
        if detail == ProofDetail::Sequents {
            for line in goal.sequent.to_string().lines() {
                let _ = writeln!(text, "{margin}      {line}");
            }
        }
        let applied = goal.step.map(|step| &proof.steps()[step]);
        let what = applied.map_or("OPEN".into(), |applied| describe(proof, id, applied));
        let _ = writeln!(text, "{margin}{} {what}", id.0);
        let Some(applied) = applied.filter(|applied| applied.goal == id) else { continue };
        let count = applied.children().len();
        for (index, child) in applied.children().enumerate().rev() {
            let label = crate::session::branch_label(proof, child).unwrap_or_default();
            pending.push(match count - index {
                _ if count == 1 => (child, margin.clone(), None),
                1 => (child, margin.clone(), Some(format!("{margin}└─ {label}\n"))),
                _ => (child, format!("{margin}│  "), Some(format!("{margin}├─ {label}\n"))),
            });
        }
    }
    text
}

fn describe(proof: &Proof, id: GoalId, applied: &Applied) -> String {
    let name = rule_name(&applied.step);
    match execution(proof, applied).and_then(|run| run.focus.user_span()) {
        _ if applied.goal != id => format!("{name} into {}", applied.goal.0),
        _ if applied.children().len() == 0 => format!("{name}: closed"),
        Some(span) => format!("{name} at line {}: {}", span.position().0, span.excerpt()),
        None => name,
    }
}
