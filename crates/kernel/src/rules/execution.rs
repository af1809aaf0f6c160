//! What the built-in rules about programs have in common.

use rustydl_logic::{Claim, ClaimKind, Entry, FormulaId, Modality, Op, Rust, Sequent, Side, Term};

use crate::context::{Checked, require_formula};
use crate::rules::focus::Focus;
use crate::state::State;
use crate::step::Branch;

/// A formula `{state} <program> post` of the succedent.
#[derive(Clone, Debug)]
pub struct Execution {
    pub id: FormulaId,
    pub state: State,
    pub modality: Modality,
    pub focus: Focus,
    pub post: Term,
}

impl Execution {
    pub fn at(goal: &Sequent, id: FormulaId) -> Option<Execution> {
        let entry = goal.get(id).filter(|entry| entry.side == Side::Succedent)?;
        let (state, target) = State::split(entry.formula);
        let (Op::Modal(modality), &[program, post]) = target.view() else { return None };
        Some(Execution { id, state, modality, focus: Focus::of(program), post })
    }

    /// The two sides of the first statement, if it is `variable = expression`.
    pub fn assignment(&self) -> Option<(Term, Term)> {
        match self.focus.statement.view() {
            (Op::Rust(Rust::Assign), &[target, value]) => target.as_var().map(|_| (target, value)),
            _ => None,
        }
    }

    pub(crate) fn continued(&self, state: State, statement: Term) -> Term {
        let program = self.focus.replaced_by(statement);
        state.applied_to(Term::new(Op::Modal(self.modality), &[program, self.post]))
    }

    /// The goal with another formula in place of this one, and more assumptions.
    pub(crate) fn branch(
        &self,
        goal: &Sequent,
        label: &str,
        assumptions: &[Assumption],
        formula: Term,
    ) -> Checked<Branch> {
        let mut sequent = goal.clone();
        let formula = require_formula(formula)?;
        let origin = goal.get(self.id).and_then(|entry| entry.origin);
        sequent.put(self.id, Entry { side: Side::Succedent, formula, origin });
        assume(&mut sequent, assumptions)?;
        Ok(Branch {
            label: Some(Claim::new(ClaimKind::Branch, label, self.focus.user_span())),
            sequent,
        })
    }
}

/// A conjunction, and the origin of its conjuncts that have no label.
pub(crate) type Assumption = (Term, Option<Claim>);

pub(crate) fn ranges(facts: &[Term]) -> Assumption {
    (
        Term::all(facts.iter().copied()),
        Some(Claim::new(ClaimKind::Type, "the range of a type", None)),
    )
}

/// Adds each conjunct to the antecedent. Its label becomes its origin.
pub(crate) fn assume(sequent: &mut Sequent, assumptions: &[Assumption]) -> Checked<()> {
    for &(formula, origin) in assumptions {
        for conjunct in require_formula(formula)?.conjuncts() {
            match conjunct.view() {
                (Op::Label(claim), &[inner]) => assume(sequent, &[(inner, Some(claim))])?,
                _ => drop(sequent.add(Entry { side: Side::Antecedent, formula: conjunct, origin })),
            }
        }
    }
    Ok(())
}

/// The conjunction with a new label on each conjunct, made from the one that it has.
pub(crate) fn relabelled(formula: Term, label: impl Fn(Option<Claim>) -> Claim) -> Term {
    Term::all(formula.conjuncts().into_iter().map(|conjunct| match conjunct.view() {
        (Op::Label(claim), &[inner]) => inner.labelled(label(Some(claim))),
        _ => conjunct.labelled(label(None)),
    }))
}
