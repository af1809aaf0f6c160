//! Joining two goals that have reached the same point of a program.

use rustydl_logic::{Claim, ClaimKind, Entry, FormulaId, Op, Sequent, Side, Term, Ty};

use crate::context::{Checked, Context, require, require_formula};
use crate::state::State;

fn as_assumption(entry: Entry) -> Term {
    if entry.side == Side::Antecedent { entry.formula } else { entry.formula.negated().fold() }
}

/// One goal that implies two.
///
/// ```text
/// Γ, c → A, ¬c → B ⟹ {if c then U else V} φ
/// ──────────────────────────────────────────
/// Γ, A ⟹ {U} φ            Γ, B ⟹ {V} φ
/// ```
///
/// `A` and `B` are the formulas that the goals do not share. The selector `c` is a formula that `A`
/// asserts and `B` denies, or else a fresh constant. So each goal is the premise for one value of `c`.
pub(crate) fn merged(
    first: &Sequent,
    second: &Sequent,
    id: FormulaId,
    context: &mut Context,
) -> Checked<Sequent> {
    let split = |goal: &Sequent| {
        let entry = goal.get(id).filter(|entry| entry.side == Side::Succedent);
        entry.map(|entry| State::split(entry.formula)).ok_or("the goal has no such formula")
    };
    let ((first_state, target), (second_state, other)) = (split(first)?, split(second)?);
    require(target == other, "the goals are not at the same point")?;
    let only_in = |goal: &Sequent, other: &Sequent| -> Vec<(FormulaId, Entry)> {
        goal.iter().filter(|&(at, entry)| at != id && other.get(at) != Some(entry)).collect()
    };
    let (own, others) = (only_in(first, second), only_in(second, first));
    let formulas = |all: &[(FormulaId, Entry)]| all.iter().map(|it| as_assumption(it.1)).collect();
    let (own_facts, other_facts): (Vec<Term>, Vec<Term>) = (formulas(&own), formulas(&others));
    let opposite = |fact: Term| Term::folded(Op::Not, &[fact]);
    let selector = own_facts.iter().copied().find(|&fact| other_facts.contains(&opposite(fact)));
    let selector = selector.unwrap_or_else(|| context.fresh_constant("path", Ty::bool()));

    let mut sequent = first.clone();
    sequent.reserve(second.serial());
    own.iter().for_each(|&(at, _)| sequent.remove(at));
    let state = first_state.join(selector, second_state).ok_or("the states cannot be joined")?;
    let formula = require_formula(state.applied_to(target))?;
    let origin = first.get(id).and_then(|entry| entry.origin);
    sequent.put(id, Entry { side: Side::Succedent, formula, origin });
    let origin = Some(Claim::new(ClaimKind::Branch, "one of two joined paths", None));
    for (taken, facts) in [(selector, own_facts), (opposite(selector), other_facts)] {
        let rest = Term::all(facts.into_iter().filter(|&fact| fact != taken));
        if rest.as_bool() != Some(true) {
            let formula = require_formula(taken.implies(rest))?;
            sequent.add(Entry { side: Side::Antecedent, formula, origin });
        }
    }
    Ok(sequent)
}
