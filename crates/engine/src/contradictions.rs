//! Warnings about preconditions and invariants that nothing can meet.

use rustydl_kernel::{Proof, Subject};
use rustydl_logic::{Claim, ClaimKind, Entry, Flags, Op, Rust, Sequent, Side, Span, Term, Ty};
use rustydl_protocol::{Finding, Note};
use rustydl_solver::{Limits, Outcome, Solver};

/// Most conditions can be met, and every function pays for finding that out.
const STEPS: u64 = 4_000;

pub(crate) fn warnings(proof: &Proof) -> Vec<Finding> {
    let obligation = proof.obligation();
    let Subject::Contract(function, case) = obligation.subject() else { return Vec::new() };
    let mut solver = Solver::new(proof.rules(), obligation.options());
    let mut check = |assumed: Vec<Entry>, what: &str, place: Option<Span>| {
        let mut is_contradictory = |entries: &[Entry]| {
            let mut sequent = Sequent::default();
            entries.iter().for_each(|&entry| _ = sequent.add(entry));
            // A function's own contract may be false, and must not be blamed on its precondition.
            let limits = Limits { may_use_contract: &|_| false, ..Limits::steps(STEPS) };
            matches!(solver.solve(&sequent, &limits), Outcome::Proved(_))
        };
        if !assumed.iter().any(|entry| clause(entry).is_some()) || !is_contradictory(&assumed) {
            return None;
        }
        let mut needed = assumed;
        for at in (0..needed.len()).rev() {
            let others = [&needed[..at], &needed[at + 1..]].concat();
            if clause(&needed[at]).is_some() && is_contradictory(&others) {
                needed = others;
            }
        }
        let mut clauses: Vec<Span> = needed.iter().filter_map(clause).collect();
        let message = format!("{what} can never hold, so the proof is empty");
        let mut warning = Finding::new("contradiction", message, clauses.pop().or(place));
        warning.notes =
            clauses.into_iter().map(|c| Note::new("together with this", Some(c))).collect();
        Some(warning)
    };
    let assumed = obligation.sequent().side(Side::Antecedent).map(|(_, entry)| entry);
    let mut found = Vec::from_iter(check(assumed.collect(), "this precondition", function.span));
    for body in function.body().into_iter().filter(|_| case == 0) {
        body.walk(|node| {
            if let (Op::Rust(Rust::Loop(_)), &[_, _, invariant, _]) = node.view()
                && invariant.sort() == Ty::bool()
            {
                found.extend(check(in_any_state(invariant), "this invariant", node.span()));
            }
            node.has(Flags::LOOP)
        });
    }
    found
}

/// Where the user wrote an assumption.
fn clause(entry: &Entry) -> Option<Span> {
    let is_written =
        |origin: &Claim| matches!(origin.kind, ClaimKind::Precondition | ClaimKind::Invariant);
    entry.origin.filter(is_written)?.span
}

/// The conjuncts of a formula, with a constant for each thing that it reads from the state.
fn in_any_state(formula: Term) -> Vec<Entry> {
    let mut constants = Vec::new();
    let formula = formula.replace(&mut |part| match part.op() {
        Op::Var(_) | Op::DerefM | Op::Old | Op::Updated if part.loose() == 0 => {
            constants.push(Term::constant(format!("#{}", constants.len()).as_str(), part.ty()));
            constants.last().copied()
        }
        _ => part.is_rigid().then_some(part),
    });
    let ranges = constants.iter().map(|constant| constant.in_type(constant.ty()));
    let entry = |conjunct: Term| {
        let origin = if let Op::Label(claim) = conjunct.op() { Some(claim) } else { None };
        Entry { side: Side::Antecedent, formula: conjunct.unlabelled(), origin }
    };
    ranges.chain(formula.conjuncts()).filter(|conjunct| conjunct.is_rigid()).map(entry).collect()
}
