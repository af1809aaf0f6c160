//! One sequence of random moves, and then automation.

use rustydl_auto::{Control, Macro, Settings, written_spec};
use rustydl_kernel::{Application, Execution, GoalId, LoopSpec, Proof, Step};
use rustydl_logic::{Flags, FormulaId, Function, Names, Rust, Sequent, Side, Term, Ty};
use rustydl_refute::Random;

use super::taclets::applicable;
use super::terms::Terms;
use crate::compare::Tally;

const STEPS_PER_GOAL: u64 = 20_000;
/// A move that leaves more goals is taken back.
const MAX_OPEN_GOALS: usize = 4;
const CUTS_PER_MOVE: usize = 4;

pub(super) struct Walk<'a> {
    proof: Proof,
    /// Their contracts are proved.
    functions: &'a [Function],
    tally: &'a mut Tally,
    random: Random,
    log: Vec<String>,
}

fn running(goal: &Sequent) -> Option<Execution> {
    goal.side(Side::Succedent).find_map(|(id, _)| Execution::at(goal, id))
}

/// The loop or call that the goal is about to run.
fn next_value(goal: &Sequent) -> Option<Term> {
    let (_, value) = running(goal)?.assignment()?;
    match value.as_rust()? {
        Rust::Loop(_) => Some(value),
        Rust::Call(_) => value.args().iter().all(|it| it.is_simple()).then_some(value),
        _ => None,
    }
}

fn shown(term: Term) -> String {
    match term.sort_error().is_some() || term.loose() > 0 {
        true => format!("{term:?}"),
        false => Names::of([term]).line(term),
    }
}

fn has_program(goal: &Sequent) -> bool {
    goal.iter().any(|(_, it)| it.formula.has(Flags::MODALITY))
}

fn is_loop(value: Term) -> bool {
    matches!(value.as_rust(), Some(Rust::Loop(_)))
}

impl<'a> Walk<'a> {
    pub fn new(proof: Proof, functions: &'a [Function], tally: &'a mut Tally) -> Walk<'a> {
        Walk { proof, functions, tally, random: Random::new(0), log: Vec::new() }
    }

    /// What was done, if it closed the proof. Each move has a seed of its own.
    pub fn closes(mut self, moves: &[u64]) -> Option<Vec<String>> {
        for &seed in moves {
            self.random = Random::new(seed);
            self.attempt(|walk| {
                walk.make_move().filter(|()| walk.proof.open_goals().count() <= MAX_OPEN_GOALS)
            });
        }
        self.log.push("automation on all goals".to_owned());
        for goal in self.proof.open_goals().collect::<Vec<_>>() {
            self.run(goal, Macro::Full, None).is_empty().then_some(())?;
        }
        self.proof.theorem().map(|_| self.log)
    }

    /// Takes back work that comes to nothing.
    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let (steps, lines) = (self.proof.steps().len(), self.log.len());
        let is_done = work(self).is_some();
        if !is_done {
            self.proof.truncate(steps);
            self.log.truncate(lines);
        }
        is_done
    }

    fn make_move(&mut self) -> Option<()> {
        let open: Vec<GoalId> = self.proof.open_goals().collect();
        let goal = *open.get(self.random.below(open.len()))?;
        match self.random.below(12) {
            0 => {
                let what = *self.random.pick(&[
                    Macro::Statement,
                    Macro::Statement,
                    Macro::Execute,
                    Macro::Simplify,
                ]);
                self.log.push(format!("goal {}: {what:?}", goal.0));
                let left = self.run(goal, what, None);
                self.close_what_is_easy(left);
            }
            1..4 => {
                let ids: Vec<FormulaId> = self.sequent(goal).iter().map(|(id, _)| id).collect();
                let formula =
                    running(self.sequent(goal)).map(|it| it.id).filter(|_| !self.random.one_in(3));
                let formula = formula.or_else(|| ids.get(self.random.below(ids.len())).copied())?;
                let (count, left) = (1 + self.random.below(12), vec![goal]);
                let left = self.taclets(left, formula, count);
                self.close_what_is_easy(left);
            }
            4..7 => (0..CUTS_PER_MOVE).any(|_| self.attempt(|walk| walk.cut(goal))).then_some(())?,
            7 | 8 => self.loop_rule(goal)?,
            9 => self.contract(goal)?,
            10 => self.lemma(goal)?,
            _ => self.merge(goal)?,
        }
        Some(())
    }

    fn sequent(&self, goal: GoalId) -> &Sequent {
        &self.proof.goal(goal).sequent
    }

    fn run(
        &mut self,
        goal: GoalId,
        what: Macro,
        pause: Option<&dyn Fn(&Sequent) -> bool>,
    ) -> Vec<GoalId> {
        let settings = Settings { steps_per_goal: Some(STEPS_PER_GOAL), ..Settings::default() };
        let control = Control { pause, ..Control::default() };
        let left = rustydl_auto::run(&mut self.proof, goal, what, &settings, &control);
        left.into_iter().map(|it| it.goal).filter(|&it| self.proof.is_open(it)).collect()
    }

    /// Gives the goals that stay open. Those with a program are not tried.
    fn close_what_is_easy(&mut self, goals: Vec<GoalId>) -> Vec<GoalId> {
        let tried = |goal| match has_program(self.sequent(goal)) {
            true => vec![goal],
            false => self.run(goal, Macro::Close, None),
        };
        goals.into_iter().flat_map(tried).collect()
    }

    fn step(&mut self, goal: GoalId, kind: &str, step: Step, text: String) -> Option<Vec<GoalId>> {
        let children = self.proof.apply(goal, step).ok();
        self.tally
            .count(format!("{kind} {}", if children.is_some() { "taken" } else { "refused" }));
        self.log.extend(
            children.as_ref().map(|new| format!("goal {}: {text}, which leaves {new:?}", goal.0)),
        );
        children
    }

    fn apply(&mut self, goal: GoalId, kind: &str, application: Application) -> Option<Vec<GoalId>> {
        let Application { rule, position, given, .. } = &application;
        let place = position.as_ref().map(|it| format!(" at {:?} of {:?}", it.path, it.formula));
        let given: String =
            given.iter().map(|(name, term)| format!(" with {name} = `{}`", shown(*term))).collect();
        let text = format!("{rule}{}{given}", place.unwrap_or_default());
        self.step(goal, kind, Step::Taclet(application), text)
    }

    /// Tries so many times to apply a rule to the formula, in one of the goals.
    fn taclets(&mut self, mut goals: Vec<GoalId>, formula: FormulaId, count: usize) -> Vec<GoalId> {
        for _ in 0..count {
            let at = self.random.below(goals.len());
            let Some(&goal) = goals.get(at) else { break };
            let application = applicable(&self.proof, goal, formula, &mut self.random);
            if let Some(children) = application.and_then(|it| self.apply(goal, "taclets", it)) {
                goals.splice(at..=at, children);
            }
        }
        goals
    }

    /// Keeps a formula that random rules and the solver can prove or refute.
    fn cut(&mut self, goal: GoalId) -> Option<()> {
        let sequent = self.sequent(goal).clone();
        let depth = 1 + self.random.below(2) as u32;
        let formula = Terms::of(&sequent, &mut self.random).formula(depth);
        let cut =
            Application { given: vec![("phi".into(), formula)], ..Application::new("cut", None) };
        let mut is_useful = false;
        for child in self.apply(goal, "cuts", cut)? {
            let count = self.random.below(5);
            let left = self.taclets(vec![child], sequent.next_id(), count);
            is_useful =
                is_useful || left.into_iter().all(|it| self.run(it, Macro::Close, None).is_empty());
        }
        is_useful.then_some(())
    }

    /// Runs up to a loop or call that `fits`.
    fn advance(
        &mut self,
        goal: GoalId,
        fits: fn(Term) -> bool,
    ) -> Option<(GoalId, Execution, Term)> {
        let arrived = |goal: &Sequent| next_value(goal).filter(|&it| fits(it));
        self.log.push(format!("goal {}: execute to a loop or call", goal.0));
        let left = self.run(goal, Macro::Execute, Some(&|goal| arrived(goal).is_some()));
        let left = self.close_what_is_easy(left);
        left.into_iter()
            .find_map(|it| Some((it, running(self.sequent(it))?, arrived(self.sequent(it))?)))
    }

    fn loop_rule(&mut self, goal: GoalId) -> Option<()> {
        let (goal, run, looping) = self.advance(goal, is_loop)?;
        let holds_at_first = |walk: &mut Self| {
            let (mut spec, mut choices) = (written_spec(looping), Random::new(walk.random.bits()));
            let mut terms = Terms::within(looping, walk.sequent(goal).serial(), &mut walk.random);
            let guess = terms.formula(choices.below(2) as u32);
            spec.invariant = if choices.one_in(2) { spec.invariant.and(guess) } else { guess };
            let variant = choices.one_in(4).then(|| terms.term(Ty::integer(), 1));
            let spec = LoopSpec { variant, keeps_references: choices.one_in(2), ..spec };
            let text = format!(
                "invariant `{}`, keeping references: {}",
                shown(spec.invariant),
                spec.keeps_references
            );
            let children =
                walk.step(goal, "invariants", Step::LoopInvariant(run.id, spec), text)?;
            walk.run(*children.first()?, Macro::Full, None).is_empty().then_some(())
        };
        (0..CUTS_PER_MOVE).any(|_| self.attempt(holds_at_first)).then_some(())
    }

    fn contract(&mut self, goal: GoalId) -> Option<()> {
        let (goal, run, call) = self.advance(goal, |it| !is_loop(it))?;
        let children = match self.random.one_in(2) {
            true => {
                let step = Step::Contract { formula: run.id, decreasing: self.random.one_in(8) };
                self.step(goal, "contracts", step, format!("the contract of `{}`", shown(call)))?
            }
            false => self.taclets(vec![goal], run.id, 3),
        };
        self.close_what_is_easy(children);
        Some(())
    }

    fn lemma(&mut self, goal: GoalId) -> Option<()> {
        let function = *self.functions.get(self.random.below(self.functions.len()))?;
        let sequent = self.sequent(goal).clone();
        let mut terms = Terms::of(&sequent, &mut self.random);
        let args: Vec<Term> =
            function.params.iter().map(|it| terms.term(it.ty.sort(), 1)).collect();
        let texts: Vec<String> = args.iter().copied().map(shown).collect();
        let text = format!("the lemma `{}({})`", function.name, texts.join(", "));
        let children =
            self.step(goal, "lemmas", Step::Lemma { function, args, decreasing: false }, text)?;
        self.run(*children.first()?, Macro::Close, None).is_empty().then_some(())
    }

    /// Joins the goal with another. Two goals at the same point come from a split on any formula.
    fn merge(&mut self, goal: GoalId) -> Option<()> {
        let (sequent, mut goals) =
            (self.sequent(goal).clone(), self.proof.open_goals().collect::<Vec<_>>());
        let formula = running(&sequent)?.id;
        if goals.len() == 1 || self.random.one_in(2) {
            let given = vec![("phi".into(), Terms::of(&sequent, &mut self.random).formula(1))];
            goals = self.apply(
                goal,
                "cuts",
                Application { given, ..Application::new("caseSplit", None) },
            )?;
        }
        let (goal, other) =
            (goals.swap_remove(self.random.below(goals.len())), *self.random.pick(&goals));
        self.step(goal, "merges", Step::Merge { formula, other }, format!("merge with {}", other.0))
            .map(drop)
    }
}
