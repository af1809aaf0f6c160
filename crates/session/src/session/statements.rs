//! The commands that run the program up to a loop or call, and decide how to treat it.

use rustydl_kernel::{Application, Execution, GoalId, LoopSpec, Position, Step};
use rustydl_logic::{Claim, ClaimKind, Function, Op, Rust, Sequent, Term, Ty};

use super::goals::open_below;
use super::read::running;
use super::tactics::{Done, Tactics};
use crate::script::{CommandError, Quoted};

/// The loop that a goal runs next.
pub(super) fn next_loop(run: &Execution) -> Option<Term> {
    let (_, value) = run.assignment()?;
    matches!(value.as_rust(), Some(Rust::Loop(_))).then_some(value)
}

/// The function that a goal calls next, once its arguments are evaluated.
pub(super) fn next_callee(run: &Execution) -> Option<Function> {
    match run.assignment()?.1.view() {
        (Op::Rust(Rust::Call(callee)), args) if args.iter().all(|it| it.is_simple()) => {
            Some(callee)
        }
        _ => None,
    }
}

impl Tactics<'_> {
    pub(super) fn give_invariant(
        &mut self,
        goals: &[GoalId],
        keep_given: bool,
        formulas: &[Quoted],
        variant: Option<&Quoted>,
    ) -> Done<()> {
        for (goal, run) in self.reach(goals, "loop", &|run| next_loop(run).is_some())? {
            let given = rustydl_auto::written_spec(run.focus.statement.args()[1]);
            let mut conjuncts = given.invariant.conjuncts();
            conjuncts.retain(|conjunct| keep_given || rustydl_auto::is_supplied(conjunct));
            let reader = self.reader(goal);
            for text in formulas {
                let message = format!("the invariant {text} may not hold");
                let claim = Claim::new(ClaimKind::Invariant, &message, run.focus.user_span());
                conjuncts.push(reader.annotation(text, Some(Ty::bool()))?.labelled(claim));
            }
            let variant = variant.map(|text| reader.annotation(text, None)).transpose()?;
            let spec = LoopSpec {
                invariant: Term::all(conjuncts),
                variant: variant.or(given.variant),
                ..given
            };
            self.step(goal, Step::LoopInvariant(run.id, spec))?;
        }
        Ok(())
    }

    pub(super) fn unroll(&mut self, goals: &[GoalId]) -> Done<()> {
        let reached = self.reach(goals, "loop", &|run| next_loop(run).is_some())?;
        reached.iter().try_for_each(|(goal, run)| self.on_program(*goal, run, "unrollLoop"))
    }

    pub(super) fn inline(&mut self, goals: &[GoalId], function: &str) -> Done<()> {
        let reached = self.reach_call(goals, Some(function))?;
        reached.iter().try_for_each(|(goal, run)| self.on_program(*goal, run, "inlineCall"))
    }

    pub(super) fn use_contract(&mut self, goals: &[GoalId], function: Option<&str>) -> Done<()> {
        for (goal, run) in self.reach_call(goals, function)? {
            let decreasing = next_callee(&run).is_some_and(|callee| self.is_recursive_call(callee));
            let branches = self.step(goal, Step::Contract { formula: run.id, decreasing })?;
            branches.into_iter().try_for_each(|branch| self.close_if_true(branch))?;
        }
        Ok(())
    }

    /// Without a name, any call will do.
    fn reach_call(
        &mut self,
        goals: &[GoalId],
        name: Option<&str>,
    ) -> Done<Vec<(GoalId, Execution)>> {
        let is_named =
            |callee: Function| name.is_none_or(|name| rustydl_verdict::names(name, &callee.item));
        let what = name.map_or("call".to_owned(), |name| format!("call of `{name}`"));
        self.reach(goals, &what, &|run| next_callee(run).is_some_and(is_named))
    }

    /// Executes up to the wanted statements, and returns the goals at the first in the source.
    fn reach(
        &mut self,
        goals: &[GoalId],
        what: &str,
        is_wanted: &dyn Fn(&Execution) -> bool,
    ) -> Done<Vec<(GoalId, Execution)>> {
        let waiting = |sequent: &Sequent| running(sequent).filter(is_wanted);
        for &goal in goals {
            self.automation
                .execute_until(self.proof, goal, &|sequent| waiting(sequent).is_some())?;
        }
        let at_statement = |goal| Some((goal, waiting(&self.proof.goal(goal).sequent)?));
        let mut reached: Vec<_> =
            open_below(self.proof, goals).into_iter().filter_map(at_statement).collect();
        let start = |(_, run): &(GoalId, Execution)| run.focus.user_span().map(|span| span.start);
        let Some(first) = reached.iter().map(start).min() else {
            return Err(CommandError::new(format!("no {what} lies ahead")));
        };
        reached.retain(|goal| start(goal) == first);
        Ok(reached)
    }

    fn on_program(&mut self, goal: GoalId, run: &Execution, rule: &str) -> Done<()> {
        let entry = self.proof.goal(goal).sequent.get(run.id);
        let is_updated = entry.is_some_and(|entry| entry.formula.op() == Op::Updated);
        let position =
            Position { formula: run.id, path: is_updated.then_some(1).into_iter().collect() };
        let application = Application { simplify: true, ..Application::new(rule, Some(position)) };
        self.step(goal, Step::Taclet(application)).map(drop)
    }
}
