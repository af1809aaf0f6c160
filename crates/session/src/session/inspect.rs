//! One node of a proof as plain data: its goal, its variables and the step taken at it.

use rustydl_kernel::{
    self as kernel, Certificate, Checker, GoalId, Inference, Literal, Proof, State,
};
use rustydl_logic::{Entry, FormulaId, Names, Op, Sequent, Term, TyKind, Var};
use rustydl_protocol::view::{Change, Goal, Outcome, Reason, Step, Variable};
use rustydl_protocol::{Note, Place};

use super::goals::{self, applied, branch_label, lineage};
use super::read::{last_state, running};
use super::shown::{Shown, WIDTH, holds, is_routine, side_of};
use super::tree::next_span;
use crate::proof_text::rule_name;
use crate::wording::doubtful;

const MAX_OUTCOMES: usize = 20;
const MAX_REASONS: usize = 400;

pub(super) fn goal(proof: &Proof, id: GoalId) -> Goal {
    let goal = proof.goal(id);
    let shown = Shown::new(&goal.sequent);
    Goal {
        labels: goals::decisions(proof, id),
        claim: goals::claim(proof, id).map(|claim| Note::new(doubtful(claim), claim.span)),
        next: next_span(&goal.sequent).map(Place::from),
        formulas: shown.views(goal.parent.map(|parent| &proof.goal(parent).sequent)),
        state: variables(proof, id, &shown.names),
        step: applied(proof, id).map(|applied| Step {
            rule: rule_name(&applied.step),
            taclet: match &applied.step {
                kernel::Step::Taclet(it) => {
                    proof.rules().get(it.rule).map(|it| it.text.to_string())
                }
                _ => None,
            },
            outcomes: applied.children().map(|child| outcome(proof, id, child)).collect(),
            reasons: match &applied.step {
                kernel::Step::Certificate(it) => reasons(proof, &goal.sequent, it, &shown.names),
                _ => Vec::new(),
            },
        }),
    }
}

/// The open goals below `goal`, each as its difference from it.
pub(super) fn outcomes_below(proof: &Proof, goal: GoalId) -> Vec<Outcome> {
    let open = goals::open_below(proof, &[goal]);
    let mut outcomes: Vec<_> =
        open.into_iter().take(MAX_OUTCOMES).map(|after| outcome(proof, goal, after)).collect();
    if let [only] = &mut outcomes[..] {
        only.label = None;
    }
    outcomes
}

/// How the later goal `after` differs from `before`.
fn outcome(proof: &Proof, before: GoalId, after: GoalId) -> Outcome {
    let only_in = |sequent: &Sequent, other: &Sequent| {
        let names = Names::of_sequent(sequent).folding_temporaries();
        let differs =
            |&(id, entry): &(FormulaId, Entry)| !holds(other, id, entry) && !is_routine(entry);
        let change = |(_, it)| Change { side: side_of(it), text: names.text(it.formula, WIDTH) };
        sequent.iter().filter(differs).map(change).collect()
    };
    let mut branches = lineage(proof, after).take_while(|&goal| goal != before);
    let (old, new) = (&proof.goal(before).sequent, &proof.goal(after).sequent);
    Outcome {
        label: branches.find_map(|goal| branch_label(proof, goal)),
        removed: only_in(old, new),
        added: only_in(new, old),
    }
}

fn variables(proof: &Proof, goal: GoalId, names: &Names) -> Vec<Variable> {
    let state = last_state(proof, goal);
    let run = running(&proof.goal(goal).sequent);
    // What the kernel or an inlined call has introduced matters only while the program uses it.
    let is_in_use = |var: Var| {
        let program =
            run.as_ref().map(|run| *run.focus.around.first().unwrap_or(&run.focus.statement));
        program.is_some_and(|program| program.mentions(Term::var(var)))
    };
    let mut entries = state.entries();
    entries.retain(|&(var, value)| {
        !is_temporary(var)
            && !matches!(value.op(), Op::Uninit(_))
            && (var.serial == 0 || is_in_use(var))
    });
    entries.sort_by_key(|(var, _)| (var.serial, var.index, var.name.as_str()));
    let earlier = state_before_line(proof, goal);
    let content = |state: State, var: Var| {
        let is_mutable = matches!(var.ty.kind(), TyKind::Mut(_));
        is_mutable.then(|| state.read(state.get(var))).flatten()
    };
    let describe = |(var, value): (Var, Term)| Variable {
        name: var.name.to_string(),
        type_name: var.ty.to_string(),
        value: names.line(content(state, var).unwrap_or(value)),
        points_to: content(state, var).map(|_| names.line(value).replace("&mut ", "")),
        changed: earlier
            .is_some_and(|it| it.get(var) != value || content(it, var) != content(state, var)),
    };
    entries.into_iter().map(describe).collect()
}

fn is_temporary(var: Var) -> bool {
    var.name.as_str() == "tmp"
}

/// The state in which the line before this goal's began.
fn state_before_line(proof: &Proof, goal: GoalId) -> Option<State> {
    let line = |goal: GoalId| next_span(&proof.goal(goal).sequent).map(|span| span.position().0);
    let own = line(goal);
    let mut earlier =
        lineage(proof, goal).skip_while(|&above| line(above).is_none_or(|it| Some(it) == own));
    let last = earlier.next()?;
    let first =
        earlier.take_while(|&above| line(above).is_none_or(|it| Some(it) == line(last))).last();
    Some(last_state(proof, first.unwrap_or(last)))
}

/// The facts that a certificate rests on. The steps that only shuffle connectives are left out.
fn reasons(proof: &Proof, goal: &Sequent, certificate: &Certificate, names: &Names) -> Vec<Reason> {
    let mut checker = Checker::new(proof.rules(), proof.obligation().options(), goal);
    let clauses = checker.clauses(certificate).unwrap_or_default();
    let reason = |(inference, clause): (&Inference, &Vec<Literal>)| {
        let kind = match inference {
            Inference::Input(_) => "from the goal".to_owned(),
            Inference::Axiom(name, _) => format!("axiom {name}"),
            Inference::Definition(_) | Inference::Variants(_) => "definition".to_owned(),
            Inference::Contract(_) => "contract".to_owned(),
            Inference::Instance(..) => "instance".to_owned(),
            Inference::Witness(_) => "witness".to_owned(),
            Inference::Equality(..) => "equality".to_owned(),
            Inference::Arithmetic(..) | Inference::Trichotomy(..) => "arithmetic".to_owned(),
            _ => return None,
        };
        let atoms =
            |positive| clause.iter().filter(move |it| it.positive == positive).map(|it| it.atom);
        let (given, follows) = (Term::all(atoms(false)), Term::any(atoms(true)));
        let formula = match (given.as_bool(), follows.as_bool()) {
            (Some(true), _) => follows,
            (_, Some(false)) => given.negated(),
            _ => given.implies(follows),
        };
        Some(Reason { kind, text: names.text(formula, WIDTH) })
    };
    let mut all = certificate.inferences.iter().zip(&clauses).filter_map(reason);
    let mut reasons: Vec<Reason> = all.by_ref().take(MAX_REASONS).collect();
    let (kind, text) = match all.count() {
        0 => ("resolution", "these contradict each other".to_owned()),
        more => ("more", format!("{more} further reasons, and the resolution steps")),
    };
    reasons.push(Reason { kind: kind.to_owned(), text });
    reasons
}
