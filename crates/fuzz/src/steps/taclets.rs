//! Any taclet that applies at a random position.

use rustydl_kernel::{Application, GoalId, Position, Proof, Step, Taclet};
use rustydl_logic::{FormulaId, Op, SchemaKind, Term, Ty};
use rustydl_refute::Random;

use super::terms::Terms;

/// A step on a subterm of this formula that the kernel takes and that changes the goal.
pub(super) fn applicable(
    proof: &Proof,
    goal: GoalId,
    formula: FormulaId,
    random: &mut Random,
) -> Option<Application> {
    let sequent = &proof.goal(goal).sequent;
    let position = Position { formula, path: path(sequent.get(formula)?.formula, random) };
    // Rules that fit everywhere would crowd out all others.
    let takes_any = random.one_in(4);
    let is_specific =
        |it: &&Taclet| it.find.is_some_and(|find| !matches!(find.op(), Op::Schema(_)));
    let mut taclets: Vec<&Taclet> =
        proof.rules().iter().filter(|it| takes_any || is_specific(it)).collect();
    let mut choices = Random::new(random.bits());
    let mut terms = Terms::of(sequent, random);
    while !taclets.is_empty() {
        let taclet = taclets.swap_remove(choices.below(taclets.len()));
        let assumes = taclet.assumes.iter().filter_map(|&(side, _)| {
            let ids: Vec<FormulaId> = sequent.side(side).map(|(id, _)| id).collect();
            ids.get(choices.below(ids.len())).copied()
        });
        let mut application = Application::new(taclet.name, taclet.find.map(|_| position.clone()));
        application.assumes = assumes.collect();
        application.simplify = choices.one_in(2);
        let quantified =
            sequent.get(formula)?.formula.subterm(&position.path).and_then(binder_sort);
        for variable in &taclet.variables {
            let occurrence = Term::new(Op::Schema(*variable), &[]);
            let mut patterns = taclet.find.into_iter().chain(taclet.assumes.iter().map(|it| it.1));
            if let SchemaKind::Term(sort) = variable.kind
                && !patterns.any(|it| it.mentions(occurrence))
            {
                let sort = if sort == Ty::any() {
                    quantified.unwrap_or_else(|| terms.sort())
                } else {
                    sort
                };
                application.given.push((variable.name, terms.term(sort, 1)));
            }
        }
        match proof.preview(goal, &Step::Taclet(application.clone())).as_deref() {
            Ok([only]) if only.sequent.iter().eq(sequent.iter()) => {}
            Ok(_) => return Some(application),
            Err(_) => {}
        }
    }
    None
}

fn binder_sort(formula: Term) -> Option<Ty> {
    match formula.op() {
        Op::Forall(binder) | Op::Exists(binder) => Some(binder.ty.sort()),
        _ => None,
    }
}

/// The way to a subterm outside programs. It often ends at a program, where most rules apply.
fn path(mut term: Term, random: &mut Random) -> Vec<u32> {
    let mut path = Vec::new();
    loop {
        let next = match term.op() {
            Op::Modal(_) if random.one_in(8) => 1,
            Op::Modal(_) | Op::VarPlace => return path,
            Op::Updated if !random.one_in(3) => 1,
            _ if term.args().is_empty() || random.one_in(3) => return path,
            _ => random.below(term.args().len()),
        };
        path.push(next as u32);
        term = term.args()[next];
    }
}
