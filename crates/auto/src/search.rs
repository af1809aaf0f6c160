//! The whole search: one approach after another, each run again until its guesses hold.

use std::num::NonZeroU32;
use std::time::Instant;

use rustydl_kernel::{Dependency, GoalId, Proof, Subject};
use rustydl_logic::{FunctionKind, work};
use rustydl_solver::Limits;

use crate::plan::{Approach, CostlyLoop, Plan, Record};
use crate::prover::Prover;
use crate::{Budget, Control, Macro, OpenGoal, Settings, Stop, Times};

/// What the solver may spend in all on an approach other than the first.
const FALLBACK_STEPS: u64 = Limits::THOROUGH / 2;
/// Each unrolled round adds to all later goals, so past this many steps an invariant is cheaper.
const COSTLY_UNROLLING: usize = 1_500;

pub(crate) fn run(
    proof: &mut Proof,
    goal: GoalId,
    what: Macro,
    settings: &Settings,
    control: &Control,
) -> (Vec<OpenGoal>, Times) {
    if !proof.is_open(goal) {
        return Default::default();
    }
    let (started, rules) = (Instant::now(), proof.rules().clone());
    let own_budget = Budget::new(NonZeroU32::MIN);
    let budget = control.budget.unwrap_or(&own_budget);
    let mut prover = Prover::new(proof, &rules, what, *settings, *control, budget);
    match what {
        Macro::Statement | Macro::Execute => prover.within_budget(goal, |prover| {
            let goals = prover.execute(goal);
            let goals = prover.split_claims(goals);
            goals.into_iter().for_each(|goal| prover.leave(goal, Stop::Paused, None));
        }),
        Macro::Simplify => prover.within_budget(goal, |prover| {
            if let Some(goal) = prover.simplify(goal) {
                prover.leave(goal, Stop::Paused, None);
            }
        }),
        Macro::Close => prover.within_budget(goal, |prover| prover.close_or_keep(goal)),
        Macro::Full => prover.try_approaches(goal),
    }
    budget.charge(work::spent() - prover.work_before);
    let Prover { mut open, mut times, .. } = prover;
    open.sort_by_key(|open| open.goal);
    times.execution = started.elapsed().saturating_sub(times.search + times.checking);
    (open, times)
}

impl Prover<'_> {
    fn try_approaches(&mut self, goal: GoalId) {
        let start = self.proof.steps().len();
        let is_summary = matches!(self.proof.obligation().subject(), Subject::Proposal(..));
        let costly_from = Some(start + COSTLY_UNROLLING).filter(|_| !is_summary);
        self.plan = Plan { costly_from, uses_summaries: true, ..Plan::default() };
        self.follow_plan(goal, start);
        if is_summary {
            return;
        }
        // A body says more than its summary.
        let falls_short = !self.open.is_empty() || self.lacks_termination();
        if self.record.has_used_summaries && falls_short && !self.is_refuted {
            self.plan = Plan { costly_from, ..Plan::default() };
            self.follow_plan(goal, start);
        }
        if let Some(CostlyLoop { site, is_nested }) = self.record.costly_loop {
            // Each unrolled round of an outer loop would repeat the inference for the inner one.
            let no_unrolling = Plan { unrolls_nothing: true, ..Plan::default() };
            let less_unrolling =
                Plan { too_long_to_unroll: [site].into_iter().collect(), ..Plan::default() };
            if is_nested && self.closes_by_houdini(no_unrolling, goal, start)
                || self.closes_by_houdini(less_unrolling, goal, start)
            {
                return;
            }
            self.plan = Plan::default();
            self.follow_plan(goal, start);
        }
        let is_paused =
            self.open.iter().any(|it| matches!(it.stop, Stop::Paused | Stop::Unsupported(_)));
        let fallbacks = [
            (Approach::Unrolling, self.record.has_havocked),
            (Approach::Enriching, self.record.has_used_invariants && !self.open.is_empty()),
        ];
        for (approach, may_help) in fallbacks {
            let is_settled = self.open.is_empty() && !self.lacks_termination();
            let has_ended = self.is_refuted || self.is_cancelled() || self.is_out_of_budget();
            if is_settled || !may_help || is_paused || has_ended {
                continue;
            }
            // The first attempt's goals are the ones that a person can make sense of.
            let (first, first_open) = (self.proof.clone(), std::mem::take(&mut self.open));
            let last_solver_step = Some(self.solver_steps() + self.budget.scaled(FALLBACK_STEPS));
            self.plan = Plan { approach, last_solver_step, ..Plan::default() };
            self.follow_plan(goal, start);
            if !self.open.is_empty() {
                (*self.proof, self.open) = (first, first_open);
            }
        }
    }

    fn closes_by_houdini(&mut self, plan: Plan, goal: GoalId, start: usize) -> bool {
        self.plan = Plan {
            approach: Approach::Houdini,
            last_work: Some(work::spent() + self.work_left() / 3),
            last_solver_step: Some(self.solver_steps() + self.budget.scaled(FALLBACK_STEPS / 4)),
            ..plan
        };
        self.follow_plan(goal, start);
        self.open.is_empty() && !self.proof.dependencies().contains(&Dependency::MissingVariant)
    }

    fn lacks_termination(&self) -> bool {
        let is_required = match self.proof.obligation().subject() {
            Subject::Contract(function, case) => {
                function.kind == FunctionKind::Pure
                    || function.cases().is_ok_and(|cases| cases[case].must_terminate)
            }
            _ => false,
        };
        (self.settings.total || is_required)
            && self.proof.dependencies().contains(&Dependency::MissingVariant)
    }

    fn follow_plan(&mut self, goal: GoalId, start: usize) {
        self.proof.truncate(start);
        self.within_budget(goal, |prover| prover.revise_until_stable(goal, start));
    }

    /// Each revision drops a guess or a choice for good, so there are finitely many.
    fn revise_until_stable(&mut self, goal: GoalId, start: usize) {
        loop {
            self.proof.truncate(start);
            (self.record, self.open) = (Record::default(), Vec::new());
            let revision = self.plan.revision;
            let goals = self.execute(goal);
            if self.record.costly_loop.is_some() {
                return;
            }
            if self.plan.revision != revision {
                continue;
            }
            if self.plan.approach != Approach::Usual && !self.open.is_empty() {
                // The paths that were followed to their end are exact, so they may show a fault.
                return self.offer_failures(goals);
            }
            let goals = self.split_claims(goals);
            let goals = self.check_choices(goals);
            if let Some(stop) = self.exhaustion().filter(|_| self.plan.approach != Approach::Usual)
            {
                return self.leave(goal, stop, None);
            }
            if self.plan.revision == revision {
                return self.close_all(goals);
            }
        }
    }

    fn offer_failures(&mut self, goals: Vec<GoalId>) {
        const MAX_GOALS: usize = 200;
        if self.control.refutes.is_none() {
            return;
        }
        for goal in goals.into_iter().take(MAX_GOALS) {
            if let Err((_, Some(model))) = self.solve(goal, Limits::QUICK) {
                return self.offer(&model);
            }
        }
    }
}
