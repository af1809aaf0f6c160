//! Closing first-order goals.

use rustydl_kernel::{GoalId, Step};
use rustydl_logic::{Entry, Flags, FormulaId, Op, Side};
use rustydl_solver::{Limits, Stop as Reason};

use crate::Stop;
use crate::choices::guesses_in;
use crate::execute::connective_rule;
use crate::plan::Approach;
use crate::prover::Prover;

/// What each hard goal may spend once one has failed, or on a second approach.
const SPARING: u64 = Limits::THOROUGH / 16;
/// How many failing goals are offered to the search for a counterexample.
const MAX_OFFERS: usize = 6;

impl Prover<'_> {
    /// Looks for `true` or `false` among the formulas that the last step has made.
    pub fn closes_at_sight(&mut self, goal: GoalId, changed: Option<FormulaId>) -> bool {
        let sequent = self.sequent(goal);
        let parent = self.proof.goal(goal).parent.filter(|_| changed.is_some());
        let added = sequent.since(parent.map_or(FormulaId(0), |it| self.sequent(it).next_id()));
        let mut new = changed.and_then(|id| Some((id, sequent.get(id)?))).into_iter().chain(added);
        let closing = new.find(|(_, it)| it.formula.as_bool() == Some(it.side == Side::Succedent));
        drop(new);
        closing.is_some_and(|(id, entry)| {
            let rule = if entry.side == Side::Succedent { "closeTrue" } else { "closeFalse" };
            self.apply_to(goal, rule, id).is_some()
        })
    }

    /// Takes goals apart until each has one claim.
    pub fn split_claims(&mut self, goals: Vec<GoalId>) -> Vec<GoalId> {
        let (mut single, mut pending) = (Vec::new(), goals);
        pending.reverse();
        let is_compound = |(_, entry): &(FormulaId, Entry)| {
            let is_split = matches!(entry.formula.op(), Op::And | Op::Implies | Op::Forall(_));
            entry.formula.has(Flags::UPDATE)
                || is_split
                    && entry.formula.has(Flags::LABEL)
                    && guesses_in(entry.formula).is_none()
        };
        while let Some(goal) = pending.pop() {
            let found = self.sequent(goal).side(Side::Succedent).find(is_compound);
            let children = found.and_then(|(id, entry)| match entry.formula.view() {
                _ if entry.formula.has(Flags::UPDATE) => self.apply(goal, Step::Simplify(id)).ok(),
                (Op::And, &[first, _]) if guesses_in(first).is_none() => {
                    self.apply_to(goal, "andRightInOrder", id)
                }
                _ => self.apply_to(goal, connective_rule(entry)?, id),
            });
            match children {
                Some(children) => pending.extend(children.into_iter().rev()),
                None if self.is_problem() => single.push(self.simplify_formulas(goal)),
                None => single.push(goal),
            }
        }
        single
    }

    /// Applies updates and the rules that do not split.
    pub fn simplify(&mut self, mut goal: GoalId) -> Option<GoalId> {
        goal = self.simplify_formulas(goal);
        let keeps_one_goal =
            ["notLeft", "notRight", "andLeft", "orRight", "impRight", "allRight", "exLeft"];
        while !self.closes_at_sight(goal, None) {
            let step = self.sequent(goal).iter().find_map(|(id, entry)| match entry.formula.op() {
                Op::Label(_) if entry.formula.args()[0].as_bool().is_none() => Some((id, None)),
                _ => connective_rule(entry)
                    .filter(|it| keeps_one_goal.contains(it))
                    .map(|it| (id, Some(it))),
            });
            let children = step.and_then(|(id, rule)| match rule {
                Some(rule) => self.apply_to(goal, rule, id),
                None => self.apply(goal, Step::Unlabel(id)).ok(),
            });
            let Some(children) = children else { return Some(goal) };
            goal = children[0];
        }
        None
    }

    /// Applies the goal's updates only if it can then be closed.
    pub fn close_or_keep(&mut self, goal: GoalId) {
        let start = self.proof.steps().len();
        let has_update = |(_, it): (FormulaId, Entry)| {
            it.formula.has(Flags::UPDATE) && !it.formula.has(Flags::MODALITY)
        };
        let has_updates = self.sequent(goal).iter().any(has_update);
        let simple = if has_updates { self.simplify_formulas(goal) } else { goal };
        if let Err((stop, model)) = self.solve(simple, self.budget.scaled(Limits::THOROUGH)) {
            self.proof.truncate(start);
            self.leave(goal, stop, model);
        }
    }

    /// The easy goals come first: a failure among them often makes the long searches needless.
    pub fn close_all(&mut self, goals: Vec<GoalId>) {
        let is_fallback = self.plan.approach != Approach::Usual;
        let mut hard = Vec::new();
        for goal in goals {
            let Err((stop, model)) = self.solve(goal, Limits::QUICK) else { continue };
            let is_final = stop == Stop::Solver(Reason::NoContradiction);
            if let Some(model) = model.as_ref().filter(|_| is_final && hard.len() < MAX_OFFERS) {
                self.offer(model);
            }
            hard.push((goal, stop, model));
            if is_fallback
                && hard.last().is_some_and(|it| it.1 == Stop::Solver(Reason::NoContradiction))
            {
                break;
            }
        }
        for (goal, stop, model) in hard {
            let mut failure = Err((stop, model));
            if is_fallback && !self.open.is_empty() {
                break;
            }
            for steps in [SPARING, Limits::THOROUGH] {
                let Err((stop, model)) = &failure else { break };
                let is_last_chance = steps == Limits::THOROUGH;
                if let Some(model) =
                    model.as_ref().filter(|_| is_last_chance && self.open.len() < MAX_OFFERS)
                {
                    self.offer(model);
                }
                let is_worth_it = !is_last_chance || self.open.is_empty() && !is_fallback;
                if *stop == Stop::Solver(Reason::OutOfSteps) && is_worth_it && !self.is_refuted {
                    failure = self.solve(goal, self.budget.scaled(steps));
                }
            }
            if let Err((stop, model)) = failure
                && (self.is_refuted
                    || !self.closes_by_user_rules(goal) && !self.closes_by_oracle(goal))
            {
                self.leave(goal, stop, model);
            }
        }
    }
}
