//! The state of a search.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use rustc_hash::FxHashSet;
use rustydl_kernel::{
    Application, Execution, GoalId, Position, Proof, Rejection, RuleBase, Step, Subject,
};
use rustydl_logic::work::{self, Halt};
use rustydl_logic::{
    Claim, ClaimKind, Entry, FormulaId, Function, FunctionKind, Op, Sequent, Side, Term,
};
use rustydl_solver::{Limits, Model, Outcome, Solver, Stop as Reason};

use crate::calls::CallGraph;
use crate::plan::{Approach, Plan, Record};
use crate::shapes::Shapes;
use crate::{Budget, Control, Macro, OpenGoal, Settings, Stop, Times};

/// What may be spent past the budget, so that most searches end between two steps and keep the
/// solver's last model. Then the step itself is broken off.
const GRACE: u64 = 10_000_000;
/// Once a search has cost this much, a few runs of the function are cheap beside it.
const COSTLY: u64 = 25_000_000;
/// Of the goals that a search never came to, only so many get their claim looked up.
const MAX_NAMED: usize = 200;

pub(crate) type Failure = (Stop, Option<Box<Model>>);

pub(crate) struct Prover<'a> {
    pub proof: &'a mut Proof,
    pub rules: &'a RuleBase,
    pub what: Macro,
    pub settings: Settings<'a>,
    pub control: Control<'a>,
    pub shapes: Shapes,
    pub calls: CallGraph,
    pub plan: Plan,
    pub record: Record,
    pub open: Vec<OpenGoal>,
    pub is_refuted: bool,
    pub times: Times,
    pub budget: &'a Budget,
    /// What the meter read when the search began.
    pub work_before: u64,
    has_tried_runs: bool,
    solver: Solver<'a>,
}

/// What a goal would show: the label of its newest claim, or else its next statement.
pub(crate) fn claim_of(goal: &Sequent) -> Option<Claim> {
    let labelled =
        goal.side(Side::Succedent).rev().find_map(|(id, entry)| match entry.formula.op() {
            Op::Label(claim) => Some(claim),
            Op::Updated | Op::Modal(_) => {
                let span = Execution::at(goal, id)?.focus.user_span();
                Some(Claim::new(ClaimKind::Execution, "the proof does not get past `{}`", span))
            }
            _ => None,
        });
    let mut origins = goal.side(Side::Succedent).rev().filter_map(|(_, entry)| entry.origin);
    labelled.or_else(|| origins.find(|origin| origin.kind != ClaimKind::Branch))
}

impl<'a> Prover<'a> {
    pub fn new(
        proof: &'a mut Proof,
        rules: &'a RuleBase,
        what: Macro,
        settings: Settings<'a>,
        control: Control<'a>,
        budget: &'a Budget,
    ) -> Prover<'a> {
        let solver = Solver::new(rules, proof.obligation().options());
        Prover {
            proof,
            rules,
            what,
            settings,
            control,
            shapes: Shapes::of(rules),
            calls: CallGraph::default(),
            plan: Plan::default(),
            record: Record::default(),
            open: Vec::new(),
            is_refuted: false,
            times: Times::default(),
            budget,
            work_before: work::spent(),
            has_tried_runs: false,
            solver,
        }
    }

    pub fn sequent(&self, goal: GoalId) -> &Sequent {
        &self.proof.goal(goal).sequent
    }

    pub fn is_cancelled(&self) -> bool {
        work::is_stopped() || self.control.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// The reading of the meter at which the budget runs out.
    fn deadline(&self) -> u64 {
        self.work_before.saturating_add(self.budget.left())
    }

    pub fn work_left(&self) -> u64 {
        self.deadline().saturating_sub(work::spent())
    }

    pub fn is_out_of_budget(&self) -> bool {
        work::spent() >= self.deadline()
    }

    /// Runs a part of the search that works on `goal`. If it has to be broken off, every goal that
    /// has come of that one is left open.
    pub fn within_budget(&mut self, goal: GoalId, task: impl FnOnce(&mut Self)) {
        let first_new = GoalId(self.proof.goals().len() as u32);
        let left = self.deadline().saturating_add(GRACE).saturating_sub(work::spent());
        let Err(halt) = work::within(left, || task(self)) else { return };
        let stop = if halt == Halt::Stopped { Stop::Cancelled } else { Stop::OutOfBudget };
        self.record.costly_loop = None;
        self.open.retain(|it| self.proof.is_open(it.goal));
        let known: FxHashSet<GoalId> = self.open.iter().map(|it| it.goal).collect();
        let is_new = |it: &GoalId| (*it == goal || *it >= first_new) && !known.contains(it);
        for goal in self.proof.open_goals().filter(is_new).collect::<Vec<_>>() {
            self.leave(goal, stop.clone(), None);
        }
    }

    /// Offers a model to the search for a counterexample, which has a budget of its own.
    pub fn offer(&mut self, model: &Model) {
        if let Some(refutes) = self.control.refutes.filter(|_| !self.is_refuted) {
            self.is_refuted = work::unmetered(|| refutes(model));
        }
    }

    pub fn apply(&mut self, goal: GoalId, step: Step) -> Result<Vec<GoalId>, Rejection> {
        let children = self.proof.apply(goal, step)?;
        if let Some(steps) = self.control.steps {
            steps.fetch_add(1, Ordering::Relaxed);
        }
        Ok(children)
    }

    /// Applies a taclet to a whole formula.
    pub fn apply_to(
        &mut self,
        goal: GoalId,
        rule: &str,
        formula: FormulaId,
    ) -> Option<Vec<GoalId>> {
        let position = Position { formula, path: Vec::new() };
        self.apply(goal, Step::Taclet(Application::new(rule, Some(position)))).ok()
    }

    pub fn leave(&mut self, goal: GoalId, stop: Stop, model: Option<Box<Model>>) {
        let is_untried = matches!(stop, Stop::OutOfBudget | Stop::Cancelled) && model.is_none();
        let is_named = !is_untried || self.open.len() < MAX_NAMED;
        let claim = is_named.then(|| claim_of(self.sequent(goal))).flatten();
        self.open.push(OpenGoal { goal, claim, stop, model });
    }

    /// Runs a search that may use every contract and definition that does not rest on this proof.
    fn within_limits<T>(
        &mut self,
        goal: GoalId,
        steps: u64,
        search: impl FnOnce(&mut Solver, &Sequent, &Limits) -> T,
    ) -> T {
        let obligation = self.proof.obligation();
        let (subject, own) = (obligation.subject(), obligation.function());
        let (calls, cancel) = (&self.calls, self.control.cancel);
        let is_circular = |used: Function| own.is_some_and(|own| calls.mentions(used, own));
        let has_promise = |used: Function| {
            used.kind == FunctionKind::Pure || used.contracts().is_ok_and(|all| !all.is_empty())
        };
        let limits = Limits {
            steps: self.settings.steps_per_goal.map_or(steps, |most| most.min(steps)),
            deadline: self.deadline(),
            cancelled: &|| {
                work::is_stopped() || cancel.is_some_and(|flag| flag.load(Ordering::Relaxed))
            },
            may_use_contract: &|used| has_promise(used) && !is_circular(used),
            may_unfold: &|used| !matches!(subject, Subject::Definition(_)) || !is_circular(used),
        };
        let started = Instant::now();
        let outcome = search(&mut self.solver, &self.proof.goal(goal).sequent, &limits);
        self.times.search += started.elapsed();
        outcome
    }

    pub fn closes_by_oracle(&mut self, goal: GoalId) -> bool {
        let may_ask = self.plan.approach == Approach::Usual && !self.is_cancelled();
        let Some(ask) = self.settings.oracle.filter(|_| may_ask) else { return false };
        // An outside solver has a limit of its own, and gets the goals that the budget leaves too.
        work::unmetered(|| {
            let answer = self.within_limits(goal, Limits::THOROUGH, |_, goal, limits| {
                ask(goal, &Limits { deadline: u64::MAX, ..*limits })
            });
            answer.is_some_and(|(solver, facts)| {
                self.apply(goal, Step::Oracle(solver, facts)).is_ok()
            })
        })
    }

    /// Closes the goal, or says why the solver could not.
    pub fn solve(&mut self, goal: GoalId, steps: u64) -> Result<(), Failure> {
        if let Some(stop) = self.exhaustion() {
            return Err((stop, None));
        }
        let before = work::spent();
        let outcome = self.within_limits(goal, steps, |solver, goal, it| solver.solve(goal, it));
        match outcome {
            Outcome::Open { model, reason } => {
                let is_cut_short = reason == Reason::OutOfSteps && self.is_out_of_budget();
                let stop = if is_cut_short { Stop::OutOfBudget } else { Stop::Solver(reason) };
                Err((stop, Some(Box::new(model))))
            }
            Outcome::Proved(certificate) => {
                let (started, found) = (Instant::now(), work::spent());
                self.earn(found - before);
                let checked = self.apply(goal, Step::Certificate(Arc::new(certificate)));
                self.earn(work::spent() - found);
                self.times.checking += started.elapsed();
                let refused = |reason| format!("the kernel refused a certificate: {reason}");
                checked.map(drop).map_err(|reason| (Stop::Stuck(refused(reason)), None))
            }
        }
    }

    /// A short search for a proof of a claim, added to the goal or put in place of a formula. The
    /// goal stays as it is.
    pub fn ask(
        &mut self,
        goal: GoalId,
        instead_of: Option<FormulaId>,
        formula: Term,
    ) -> Result<(), Failure> {
        self.within_limits(goal, Limits::QUICK, |solver, goal, limits| {
            let mut question = goal.clone();
            let id = instead_of.unwrap_or(goal.next_id());
            question.put(id, Entry { side: Side::Succedent, formula, origin: None });
            match solver.solve(&question, limits) {
                Outcome::Proved(_) => Ok(()),
                Outcome::Open { model, reason } => {
                    Err((Stop::Solver(reason), Some(Box::new(model))))
                }
            }
        })
    }

    pub fn solver_steps(&self) -> u64 {
        self.solver.steps()
    }

    fn earn(&self, progress: u64) {
        work::grant(self.budget.earn(progress));
    }

    /// Some searches spend their whole budget before they come to a goal whose model they can offer.
    fn is_costly_and_refuted(&mut self) -> bool {
        let is_contract = matches!(self.proof.obligation().subject(), Subject::Contract(..));
        if !is_contract || work::spent() - self.work_before < COSTLY {
            return false;
        }
        if !std::mem::replace(&mut self.has_tried_runs, true) {
            self.offer(&Model::default());
        }
        self.is_refuted
    }

    /// Why the present approach may not go on, if it may not.
    pub fn exhaustion(&mut self) -> Option<Stop> {
        if self.is_out_of_budget() || self.is_costly_and_refuted() {
            return Some(Stop::OutOfBudget);
        }
        let is_overdue = self.plan.last_solver_step.is_some_and(|last| self.solver.steps() > last)
            || self.plan.last_work.is_some_and(|last| work::spent() > last);
        is_overdue.then_some(Stop::OutOfSteps)
    }

    /// Closes the goal if its path cannot be taken.
    pub fn prunes(&mut self, goal: GoalId) -> bool {
        self.what == Macro::Full && self.solve(goal, Limits::QUICK).is_ok()
    }
}
