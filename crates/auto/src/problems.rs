//! What a sequent that a person wrote needs, and one made from a contract does not.

use rustydl_kernel::{Application, Execution, GoalId, Position, Step, Subject};
use rustydl_logic::{Entry, FormulaId, Op, Side, Term};

use crate::Macro;
use crate::prover::Prover;

impl Prover<'_> {
    pub fn is_problem(&self) -> bool {
        self.proof.obligation().subject() == Subject::Problem
    }

    /// Moves an assumption about where a `&mut` points into the program's state.
    pub fn locate_reference(
        &mut self,
        mut goal: GoalId,
        formula: FormulaId,
    ) -> Option<Vec<GoalId>> {
        let state = Execution::at(self.sequent(goal), formula).filter(|_| self.is_problem())?.state;
        let is_conjunction = |it: &(FormulaId, Entry)| it.1.formula.op() == Op::And;
        let conjunction = self.sequent(goal).side(Side::Antecedent).find(is_conjunction);
        if let Some((id, _)) = conjunction.filter(|_| self.what == Macro::Full) {
            return self.apply_to(goal, "andLeft", id);
        }
        let is_unknown = |it: Term| it.as_var().is_some_and(|var| state.get(var) == it);
        let locates = |a: Term, b: Term| is_unknown(a) && b.op() == Op::RefM && !b.mentions(a);
        let (equation, is_reversed) =
            self.sequent(goal).side(Side::Antecedent).find_map(|(id, entry)| {
                let (Op::Eq, &[a, b]) = entry.formula.view() else { return None };
                (locates(a, b) || locates(b, a)).then(|| (id, locates(b, a)))
            })?;
        if is_reversed {
            goal = self.apply_to(goal, "eqSymm", equation)?[0];
        }
        let whole = Application::new("equationToUpdate", Some(Position { formula, path: vec![] }));
        let application = Application { assumes: vec![equation], ..whole };
        goal = self.apply(goal, Step::Taclet(application)).ok()?[0];
        Some(self.apply(goal, Step::Simplify(formula)).unwrap_or(vec![goal]))
    }

    /// Applies the updates in every formula.
    pub fn simplify_formulas(&mut self, goal: GoalId) -> GoalId {
        let ids: Vec<FormulaId> = self.sequent(goal).iter().map(|it| it.0).collect();
        ids.into_iter().fold(goal, |goal, id| {
            self.apply(goal, Step::Simplify(id)).map_or(goal, |children| children[0])
        })
    }
}
