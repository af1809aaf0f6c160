//! Names and lemmas that keep the proofs about long computations short. Once a value has a name
//! and bounds, later checks need not look back beyond it.

use rustydl_kernel::{Application, GoalId, Integers, Position, State, Step};
use rustydl_logic::{FormulaId, Op, Term, Var};
use rustydl_solver::Limits;

use crate::Macro;
use crate::intervals::Interval;
use crate::prover::Prover;

/// The range of a shallower value is quickly found again whenever it is needed.
const DEEP: u32 = 8;
/// A goal that has had fewer formulas keeps its terms, which read better than names.
const LONG: FormulaId = FormulaId(48);
/// A deeper value is named in any goal, while its bounds are still quick to show.
const UNREADABLE: u32 = 2 * DEEP;

/// Where a formula's update holds the value of a variable.
fn path_to_value(state: State, variable: Var) -> Vec<u32> {
    let (mut path, mut node) = (vec![0], state.update());
    while let (Op::Parallel, halves) = node.view() {
        let is_right = halves[0].key_range().is_some_and(|(_, last)| variable.key() > last);
        path.push(u32::from(is_right));
        node = halves[usize::from(is_right)];
    }
    path.push(1);
    path
}

fn is_computed(value: Term) -> bool {
    use Op::*;
    matches!(value.op(), Add | Sub | Mul | Neg | Div | Mod | RustDiv | RustRem | Ite)
}

impl Prover<'_> {
    fn state_in(&self, goal: GoalId, formula: FormulaId) -> State {
        self.sequent(goal).get(formula).map(|it| State::split(it.formula).0).unwrap_or_default()
    }

    fn keeps_ranges(&self) -> bool {
        self.what == Macro::Full && self.proof.obligation().options().integers == Integers::Checked
    }

    /// The goal with the lemma, if that is quickly shown.
    fn with_lemma(&mut self, goal: GoalId, lemma: Term) -> Option<GoalId> {
        let given = vec![("phi".into(), lemma)];
        let start = self.proof.steps().len();
        let cut = Step::Taclet(Application { given, ..Application::new("cut", None) });
        match self.apply(goal, cut).as_deref() {
            Ok(&[shown, used]) if self.solve(shown, Limits::QUICK).is_ok() => Some(used),
            _ => {
                self.proof.truncate(start);
                None
            }
        }
    }

    /// Shows the estimated bounds of a variable, or else those of its type.
    fn bound(&mut self, goal: GoalId, formula: FormulaId, variable: Var) -> GoalId {
        let Some(widest) = variable.ty.as_int().map(Interval::of_type) else { return goal };
        let value = self.state_in(goal, formula).get(variable);
        let estimate =
            self.record.intervals.estimate(value, self.sequent(goal)).meet(widest.clone());
        let mut candidates = vec![estimate, widest];
        candidates.dedup();
        for interval in candidates {
            if let Some(bounded) = self.with_lemma(goal, interval.formula(value)) {
                self.record.intervals.narrow(value, interval);
                return bounded;
            }
        }
        goal
    }

    fn name(&mut self, goal: GoalId, formula: FormulaId, variable: Var) -> GoalId {
        let state = self.state_in(goal, formula);
        let estimate = self.record.intervals.estimate(state.get(variable), self.sequent(goal));
        let position = Position { formula, path: path_to_value(state, variable) };
        let step = Step::Taclet(Application::new("pullOut", Some(position)));
        let Ok(&[named]) = self.apply(goal, step).as_deref() else { return goal };
        let name = self.state_in(named, formula).get(variable);
        self.record.intervals.narrow(name, estimate);
        self.record.bounded.insert(name);
        let bounded = self.bound(named, formula, variable);
        match self.record.names.insert(variable, name) {
            Some(earlier) if state.get(variable).op() == Op::Ite => {
                self.order(bounded, earlier, name)
            }
            _ => bounded,
        }
    }

    /// A running maximum or minimum moves one way, which is quick to show for one stretch at a time.
    fn order(&mut self, goal: GoalId, earlier: Term, later: Term) -> GoalId {
        let lemmas = [earlier.at_most(later), later.at_most(earlier)];
        lemmas.into_iter().find_map(|lemma| self.with_lemma(goal, lemma)).unwrap_or(goal)
    }

    /// Names and bounds a variable's new value if it is deeper than this. Gives the goal to go on with.
    fn note(&mut self, goal: GoalId, formula: FormulaId, variable: Var, deep: u32) -> GoalId {
        let Some(int) = variable.ty.as_int().filter(|_| self.keeps_ranges()) else { return goal };
        let value = self.state_in(goal, formula).get(variable);
        if !is_computed(value) {
            self.record.intervals.narrow(value, Interval::of_type(int));
            return goal;
        }
        // No overflow check has stated the range of these.
        let is_unchecked = matches!(value.op(), Op::Ite | Op::Div | Op::RustDiv | Op::RustRem);
        let is_long = self.sequent(goal).next_id() > LONG
            || value.depth() > UNREADABLE
            || self.record.names.contains_key(&variable);
        match value.depth() {
            _ if !value.is_rigid() => goal,
            depth if is_long && depth > deep => self.name(goal, formula, variable),
            depth if !is_long && depth > DEEP && is_unchecked => {
                self.with_lemma(goal, Term::new(Op::InRange(int), &[value])).unwrap_or(goal)
            }
            _ => goal,
        }
    }

    /// A merge comes first, since a name that is given on one path is known on that path alone.
    pub fn note_assigned(&mut self, goal: GoalId, formula: FormulaId, variable: Var) -> GoalId {
        self.note(goal, formula, variable, DEEP + DEEP / 2)
    }

    pub fn note_merged(&mut self, before: GoalId, merged: GoalId, formula: FormulaId) -> GoalId {
        let old = self.state_in(before, formula);
        let mut changed: Vec<Var> = Vec::new();
        self.state_in(merged, formula).differences(old, &mut |variable, _| changed.push(variable));
        changed.sort_by_key(|variable| (variable.serial, variable.index));
        changed.into_iter().fold(merged, |goal, variable| self.note(goal, formula, variable, DEEP))
    }

    /// Bounds those operands that a call has returned, which would otherwise form a long chain.
    pub fn note_operands(&mut self, mut goal: GoalId, formula: FormulaId, value: Term) -> GoalId {
        if self.sequent(goal).next_id() <= LONG || !self.keeps_ranges() {
            return goal;
        }
        for variable in value.args().iter().filter_map(|operand| operand.as_var()) {
            let value = self.state_in(goal, formula).get(variable);
            let is_result = matches!(value.view(), (Op::Symbol(_), [])) && value.serial() > 0;
            let Some(widest) = variable.ty.as_int().map(Interval::of_type) else { continue };
            if is_result && self.record.bounded.insert(value) {
                let estimate = self.record.intervals.estimate(value, self.sequent(goal));
                if estimate.meet(widest.clone()) != widest {
                    goal = self.bound(goal, formula, variable);
                }
            }
        }
        goal
    }
}
