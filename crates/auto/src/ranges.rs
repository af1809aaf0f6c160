//! Lemmas that keep the proofs about long computations short.

use rustydl_kernel::{Application, GoalId, Integers, State, Step};
use rustydl_logic::{FormulaId, Op, Term, Var};
use rustydl_solver::Limits;

use crate::Macro;
use crate::prover::Prover;

/// The range of a shallower value is quickly found again whenever it is needed.
const DEEP: u32 = 8;

impl Prover<'_> {
    fn state_in(&self, goal: GoalId, formula: FormulaId) -> State {
        self.sequent(goal).get(formula).map(|it| State::split(it.formula).0).unwrap_or_default()
    }

    /// Shows that a variable is within its type, where no overflow check has said so. Later checks
    /// then need not look back beyond this value. Gives the goal that has the lemma.
    pub fn note_range(&mut self, goal: GoalId, formula: FormulaId, variable: Var) -> GoalId {
        let value = self.state_in(goal, formula).get(variable);
        let is_unchecked = matches!(value.op(), Op::Ite | Op::Div | Op::RustDiv | Op::RustRem);
        let is_checked_mode = self.proof.obligation().options().integers == Integers::Checked;
        let is_due = is_unchecked && value.depth() > DEEP && value.is_rigid();
        let Some(int) =
            variable.ty.as_int().filter(|_| is_due && is_checked_mode && self.what == Macro::Full)
        else {
            return goal;
        };
        let given = vec![("phi".into(), Term::new(Op::InRange(int), &[value]))];
        let start = self.proof.steps().len();
        let cut = Step::Taclet(Application { given, ..Application::new("cut", None) });
        match self.apply(goal, cut).as_deref() {
            Ok(&[shown, used]) if self.solve(shown, Limits::QUICK / 4).is_ok() => used,
            _ => {
                self.proof.truncate(start);
                goal
            }
        }
    }

    /// The same for each variable that a merge has changed.
    pub fn note_merged_ranges(
        &mut self,
        before: GoalId,
        merged: GoalId,
        formula: FormulaId,
    ) -> GoalId {
        let old = self.state_in(before, formula);
        let mut changed: Vec<Var> = Vec::new();
        self.state_in(merged, formula).differences(old, &mut |variable, _| changed.push(variable));
        changed.sort_by_key(|variable| (variable.serial, variable.index));
        changed.into_iter().fold(merged, |goal, variable| self.note_range(goal, formula, variable))
    }
}
