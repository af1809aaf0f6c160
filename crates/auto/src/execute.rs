//! Symbolic execution: from a goal with programs to first-order goals.

use std::collections::BinaryHeap;

use rustydl_kernel::{Application, Execution, Focus, GoalId, Position, Rejection, State, Step};
use rustydl_logic::{Entry, Flags, FormulaId, Op, Rust, Side, Span, Term};

use crate::plan::Approach;
use crate::prover::Prover;
use crate::{Macro, Stop};

const MAX_STEPS: usize = 400_000;
const MAX_STEPS_WHEN_UNROLLING: usize = 120_000;
/// A straight remainder of more nodes than this is worth a merge.
const LONG_REMAINDER: u32 = 400;

/// A goal with a program to run. The one with the most left goes first, so that all the paths
/// through a statement arrive behind it before any of them goes on.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Task {
    remaining: u32,
    goal: std::cmp::Reverse<GoalId>,
    formula: FormulaId,
    /// The branches that it took, where more than one went on with the program.
    route: Vec<u32>,
}

/// A formula's updates, as a path, and the program and postcondition below them.
fn program_of(formula: Term) -> Option<(Vec<u32>, Term)> {
    let (mut path, mut term) = (Vec::new(), formula);
    while term.op() == Op::Updated {
        path.push(1);
        term = term.args()[1];
    }
    matches!(term.op(), Op::Modal(_)).then_some((path, term))
}

/// The rule that takes the outermost connective off a formula.
pub(crate) fn connective_rule(entry: Entry) -> Option<&'static str> {
    let is_left = entry.side == Side::Antecedent;
    let (left, right) = match entry.formula.view() {
        (Op::Not, _) => ("notLeft", "notRight"),
        (Op::And, _) => ("andLeft", "andRight"),
        (Op::Or, _) => ("orLeft", "orRight"),
        (Op::Implies, _) => ("impLeft", "impRight"),
        (Op::Eq, [side, _]) if side.sort() == entry.formula.sort() => ("equivLeft", "equivRight"),
        (Op::Ite, _) => ("ifThenElseSplit", "ifThenElseSplit"),
        (Op::Forall(_), _) => return (!is_left).then_some("allRight"),
        (Op::Exists(_), _) => return is_left.then_some("exLeft"),
        _ => return None,
    };
    Some(if is_left { left } else { right })
}

fn line_of(span: Span) -> (rustydl_logic::Source, u32) {
    (span.source, span.position().0)
}

/// Whether paths that meet here would be split again, or repeat much work, if they went on alone.
fn is_worth_merging(focus: &Focus) -> bool {
    let is_boundary = |node: &&Term| node.as_rust() != Some(Rust::LoopScope);
    let later = focus.around.iter().rev().take_while(is_boundary).filter_map(|node| {
        matches!(node.as_rust()?, Rust::Seq | Rust::Round).then(|| node.args().last().copied())?
    });
    let mut size = 0;
    [focus.statement].into_iter().chain(later).any(|part| {
        size = part.size().saturating_add(size);
        part.has(Flags::BRANCHES) || size > LONG_REMAINDER
    })
}

struct Run {
    tasks: BinaryHeap<Task>,
    first_order: Vec<GoalId>,
    /// The goal held more than one program, so a goal is searched for others when one has ended.
    has_many_programs: bool,
}

impl Prover<'_> {
    /// Gives the first-order goals. It ends early if the plan changes.
    pub fn execute(&mut self, goal: GoalId) -> Vec<GoalId> {
        let programs: Vec<(FormulaId, Entry)> =
            self.sequent(goal).iter().filter(|it| it.1.formula.has(Flags::MODALITY)).collect();
        let only = match programs.as_slice() {
            [(id, _)] => Execution::at(self.sequent(goal), *id),
            _ => None,
        };
        let only = only.filter(|run| !run.post.has(Flags::MODALITY));
        let first_line = only.as_ref().and_then(|run| run.focus.user_span());
        let mut run = Run {
            tasks: BinaryHeap::new(),
            first_order: Vec::new(),
            has_many_programs: only.is_none(),
        };
        self.schedule(&mut run, goal, only.map(|it| it.id), Vec::new());

        let (revision, start) = (self.plan.revision, self.proof.steps().len());
        let is_unrolling = self.plan.approach == Approach::Unrolling;
        let limit = start + if is_unrolling { MAX_STEPS_WHEN_UNROLLING } else { MAX_STEPS };
        let mut line = first_line.filter(|_| self.what == Macro::Statement).map(line_of);
        while let Some(task) = run.tasks.pop() {
            if self.plan.revision != revision || is_unrolling && !self.open.is_empty() {
                break;
            }
            let task = self.merge_arrivals(&mut run, task);
            let goal = task.goal.0;
            let is_paused = self.control.pause.is_some_and(|pause| pause(self.sequent(goal)))
                || self.what == Macro::Statement && self.has_left(&task, &mut line);
            let stepped = match self.proof.steps().len() {
                _ if self.is_cancelled() => Err(Stop::Cancelled),
                _ if let Some(stop) = self.exhaustion() => Err(stop),
                count if count > limit => Err(Stop::OutOfSteps),
                count if is_paused && count > start => Err(Stop::Paused),
                _ => self.step(goal, task.formula),
            };
            match stepped {
                Ok(children) => self.schedule_all(&mut run, &children, task),
                Err(Stop::Stuck(_) | Stop::Unsupported(_)) if self.prunes(goal) => {}
                Err(stop) => self.leave(goal, stop, None),
            }
        }
        run.first_order
    }

    /// Whether the task has come to another line of the user's source than the first one seen.
    fn has_left(&self, task: &Task, line: &mut Option<(rustydl_logic::Source, u32)>) -> bool {
        let run = Execution::at(self.sequent(task.goal.0), task.formula);
        let span = run.and_then(|run| run.focus.statement.span().or(run.focus.span()));
        let here = span.filter(|span| !span.source.is_model).map(line_of);
        here.is_some_and(|here| *line.get_or_insert(here) != here)
    }

    fn schedule_all(&mut self, run: &mut Run, children: &[GoalId], task: Task) {
        let goes_on = |child: &&GoalId| {
            let entry = self.sequent(**child).get(task.formula);
            entry.is_some_and(|entry| entry.formula.has(Flags::MODALITY))
        };
        let forks = children.iter().filter(goes_on).count() > 1;
        for (at, &child) in (0..).zip(children) {
            let route = task.route.iter().copied().chain(forks.then_some(at)).collect();
            self.schedule(run, child, Some(task.formula), route);
        }
    }

    fn schedule(&mut self, run: &mut Run, goal: GoalId, known: Option<FormulaId>, route: Vec<u32>) {
        if self.closes_at_sight(goal, known) {
            return;
        }
        let sequent = self.sequent(goal);
        let has_program = |(_, entry): &(FormulaId, Entry)| entry.formula.has(Flags::MODALITY);
        let known = known.and_then(|id| Some((id, sequent.get(id)?))).filter(has_program);
        let can_step = |it: &(FormulaId, Entry)| {
            let formula = it.1.formula;
            let is_wrapped = matches!(formula.op(), Op::Label(_) | Op::Updated | Op::Modal(_));
            has_program(it) && (is_wrapped || connective_rule(it.1).is_some())
        };
        let others = || sequent.iter().filter(|_| run.has_many_programs).find(can_step);
        let found = known.filter(can_step).or_else(|| run.has_many_programs.then(others)?);
        match found {
            Some((formula, entry)) => {
                let remaining =
                    program_of(entry.formula).map_or(u32::MAX, |it| it.1.args()[0].size());
                run.tasks.push(Task { remaining, goal: std::cmp::Reverse(goal), formula, route });
            }
            None => run.first_order.push(goal),
        }
    }

    /// Merges the tasks that are at the same point as this one, nearest relatives first.
    fn merge_arrivals(&mut self, run: &mut Run, task: Task) -> Task {
        let is_tied = |other: &Task| other.remaining == task.remaining;
        if self.what == Macro::Statement || !run.tasks.peek().is_some_and(is_tied) {
            return task;
        }
        let execution = Execution::at(self.sequent(task.goal.0), task.formula);
        if !execution.is_some_and(|it| is_worth_merging(&it.focus)) {
            return task;
        }
        let point = |task: &Task| {
            let entry = self.sequent(task.goal.0).get(task.formula);
            entry.map(|entry| (task.formula, State::split(entry.formula).1))
        };
        let (mut arrived, mut others) = (Vec::new(), Vec::new());
        while run.tasks.peek().is_some_and(is_tied)
            && let Some(other) = run.tasks.pop()
        {
            if point(&other) == point(&task) { arrived.push(other) } else { others.push(other) }
        }
        run.tasks.extend(others);
        let first = task.goal.0;
        arrived.push(task);
        arrived.sort_by(|a, b| a.route.cmp(&b.route));
        let shared =
            |a: &Task, b: &Task| a.route.iter().zip(&b.route).take_while(|(a, b)| a == b).count();
        while let Some(at) =
            (1..arrived.len()).max_by_key(|&at| shared(&arrived[at - 1], &arrived[at]))
        {
            let other = arrived.remove(at);
            let kept = &mut arrived[at - 1];
            match self
                .apply(kept.goal.0, Step::Merge { formula: kept.formula, other: other.goal.0 })
            {
                Ok(children) => {
                    kept.route.truncate(shared(kept, &other));
                    kept.goal.0 = children[0];
                }
                Err(_) => run.tasks.push(other),
            }
        }
        let mut task = arrived.remove(0);
        task.goal.0 = self.note_merged(first, task.goal.0, task.formula);
        task
    }

    fn step(&mut self, goal: GoalId, formula: FormulaId) -> Result<Vec<GoalId>, Stop> {
        let stuck = || Stop::Stuck("no rule applies".into());
        let entry = self.sequent(goal).get(formula).ok_or_else(stuck)?;
        let Some((path, modality)) = program_of(entry.formula) else {
            return match (entry.formula.op(), connective_rule(entry)) {
                (_, Some(rule)) => self.apply_to(goal, rule, formula),
                (Op::Label(_), _) => self.apply(goal, Step::Unlabel(formula)).ok(),
                _ => self.apply(goal, Step::Simplify(formula)).ok(),
            }
            .ok_or_else(stuck);
        };
        if let Some(children) = self.locate_reference(goal, formula) {
            return Ok(children);
        }
        let focus = Focus::of(modality.args()[0]);
        let position = Position { formula, path };
        let assigned = match focus.statement.view() {
            (Op::Rust(Rust::Assign), [target, value]) if target.as_var().is_some() => Some(*value),
            _ => None,
        };
        let bounded = assigned.map_or(goal, |value| self.note_operands(goal, formula, value));
        if bounded != goal {
            return Ok(vec![bounded]);
        }
        let stepped = match assigned.map(|value| (value, value.view())) {
            Some((_, (Op::Rust(Rust::Call(callee)), args)))
                if args.iter().all(|it| it.is_simple()) =>
            {
                self.call(goal, position, callee, &focus)
            }
            Some((looping, (Op::Rust(Rust::Loop(_)), _))) => self.repeat(goal, position, looping),
            _ => self.by_taclet(goal, position, &focus).map(|mut children| {
                let target = assigned.and_then(|_| focus.statement.args()[0].as_var());
                if let (Some(last), Some(target)) = (children.last_mut(), target) {
                    *last = self.note_assigned(*last, formula, target);
                }
                children
            }),
        };
        stepped.map_err(|stop| match stop {
            Stop::Unsupported(mut what) => {
                let is_hidden = what.span.is_none_or(|span| span.source.is_model);
                what.span = if is_hidden { focus.user_span().or(what.span) } else { what.span };
                Stop::Unsupported(what)
            }
            other => other,
        })
    }

    fn by_taclet(
        &mut self,
        goal: GoalId,
        position: Position,
        focus: &Focus,
    ) -> Result<Vec<GoalId>, Stop> {
        let mut from = 0;
        while let Some((rule, next)) = self.shapes.next(from, focus) {
            if let Ok(children) = self.execute_by(goal, rule, position.clone()) {
                return Ok(children);
            }
            from = next;
        }
        Err(Stop::Stuck(format!("no rule applies to `{}`", focus.statement.printed())))
    }

    pub fn execute_by(
        &mut self,
        goal: GoalId,
        rule: impl Into<rustydl_logic::Name>,
        position: Position,
    ) -> Result<Vec<GoalId>, Stop> {
        let application = Application { simplify: true, ..Application::new(rule, Some(position)) };
        Ok(self.apply(goal, Step::Taclet(application))?)
    }
}

impl From<Rejection> for Stop {
    fn from(rejection: Rejection) -> Stop {
        match rejection {
            Rejection::Invalid(reason) => Stop::Stuck(reason),
            Rejection::Unsupported(what) => Stop::Unsupported(what),
        }
    }
}
