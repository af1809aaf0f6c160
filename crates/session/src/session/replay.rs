//! A proof together with the script that made it.

use rustydl_kernel::{GoalId, Proof};
use rustydl_protocol::view::Misfit;
use rustydl_verdict::Target;

use super::automation::Automation;
use super::goals::{self, has_program, lineage, open_below};
use super::tactics::{Done, Tactics};
use super::text;
use crate::script::{Action, Command, CommandError, GoalQuery, Line, Macro, Script};

#[derive(Clone, Debug)]
pub(super) enum Fate {
    Done,
    /// Its goals were closed already, or an earlier step for them did not fit.
    Skipped,
    Misfit(Misfit),
}

#[derive(Clone)]
pub(super) struct Entry {
    pub line: Line,
    pub fate: Fate,
    /// The goals that it worked on.
    pub goals: Vec<GoalId>,
    pub steps_before: usize,
    chosen_before: Vec<GoalId>,
}

#[derive(Clone)]
pub(super) struct Replay {
    pub proof: Proof,
    pub target: Target,
    pub entries: Vec<Entry>,
    /// What the last `goal` command chose. Commands work on the open goals below these.
    chosen: Vec<GoalId>,
}

impl Replay {
    pub fn new(proof: Proof, target: Target) -> Self {
        Self { proof, target, entries: Vec::new(), chosen: vec![Proof::ROOT] }
    }

    pub fn open_goals(&self) -> Vec<GoalId> {
        open_below(&self.proof, &[Proof::ROOT])
    }

    pub fn chosen_goals(&self) -> Vec<GoalId> {
        open_below(&self.proof, &self.chosen)
    }

    /// The goal that the next command works on first.
    pub fn current(&self) -> Option<GoalId> {
        self.chosen_goals().first().copied().or_else(|| self.open_goals().first().copied())
    }

    /// The lines so far, without a last choice of goals on which nothing has been done.
    pub fn script(&self) -> Script {
        let is_action = |entry: &Entry| matches!(entry.line.command, Command::Act(_));
        let length = self.entries.iter().rposition(is_action).map_or(0, |last| last + 1);
        Script { lines: self.entries[..length].iter().map(|entry| entry.line.clone()).collect() }
    }

    pub fn misfit(&self) -> Option<&Misfit> {
        self.entries.iter().find_map(|entry| match &entry.fate {
            Fate::Misfit(misfit) => Some(misfit),
            _ => None,
        })
    }

    /// Takes back all entries after the first `count`.
    pub fn truncate(&mut self, count: usize) {
        if let Some(first) = self.entries.drain(count.min(self.entries.len())..).next() {
            self.proof.truncate(first.steps_before);
            self.chosen = first.chosen_before;
        }
    }

    /// Becomes the replay of `script`, keeping the steps that the two start with. Fails only if
    /// automation is stopped.
    pub fn follow(&mut self, script: &Script, automation: &Automation) -> Done<()> {
        let mut common = 0;
        for (entry, line) in self.entries.iter_mut().zip(&script.lines) {
            if entry.line.command.to_string() != line.command.to_string() {
                break;
            }
            entry.line = line.clone();
            common += 1;
        }
        self.truncate(common);
        script.lines[common..].iter().try_for_each(|line| self.play(line, automation))
    }

    fn play(&mut self, line: &Line, automation: &Automation) -> Done<()> {
        let mut entry = self.entry(line.clone());
        let tried_on = match line.command {
            Command::Goal(_) => self.open_goals(),
            Command::Act(_) => self.chosen_goals(),
        };
        let Some(&first) = tried_on.first() else {
            self.entries.push(Entry { fate: Fate::Skipped, ..entry });
            return Ok(());
        };
        if let Err(error) = self.carry_out(&mut entry, automation) {
            automation.check()?;
            let goal = match line.command {
                Command::Goal(_) => text::goal_list(&self.proof, &tried_on, None),
                Command::Act(_) => text::sequent(&self.proof.goal(first).sequent, false),
            };
            let (step, line) = (line.command.to_string(), line.number);
            entry.fate = Fate::Misfit(Misfit { step, line, message: error.message, goal });
            entry.goals.clear();
            self.chosen.clear();
        }
        // The script keeps the words in which it was written.
        self.entries.push(Entry { line: line.clone(), ..entry });
        Ok(())
    }

    /// Does what a person has just asked for, and records it so that it replays the same.
    pub fn perform(&mut self, line: Line, automation: &Automation) -> Done<()> {
        let action = match &line.command {
            Command::Goal(query) => {
                let query = self.without_number(query)?;
                return self.choose(query, automation);
            }
            Command::Act(action) => action,
        };
        if !action.seeks_statement() {
            return self.act(line.clone(), action, automation);
        }
        self.take_back_execution();
        let mut onwards = self.clone();
        let error = match onwards.act(line.clone(), action, automation) {
            Ok(()) => {
                *self = onwards;
                return Ok(());
            }
            Err(error) => error,
        };
        // With no such statement ahead, the decision on the last one is changed.
        let last = self.entries.iter().rposition(|it| matches!(it.line.command, Command::Act(_)));
        match last.filter(|_| error.range.is_none()).map(|at| (at, &self.entries[at].line.command))
        {
            Some((at, Command::Act(earlier))) if action.replaces(earlier) => self.truncate(at),
            _ => return Err(error),
        }
        self.act(line.clone(), action, automation)
    }

    /// `action` is the command of `line`.
    fn act(&mut self, line: Line, action: &Action, automation: &Automation) -> Done<()> {
        let mut first = self.current().ok_or_else(|| CommandError::new("the proof is closed"))?;
        if matches!(action, Action::Run(Macro::Step)) {
            let mut goals = self.chosen_goals().into_iter().chain(self.open_goals());
            let running = goals.find(|&goal| has_program(&self.proof, goal));
            first = running.ok_or_else(|| CommandError::new("no program is left to execute"))?;
        }
        match self.chosen_goals()[..] {
            [] if action.takes_all_goals() => self.choose(GoalQuery::All, automation)?,
            [only] if only == first => {}
            _ if action.takes_all_goals() => {}
            _ => self.choose(goals::describe(&self.proof, first), automation)?,
        }
        let mut entry = self.entry(line);
        self.carry_out(&mut entry, automation)?;
        if self.proof.steps().len() == entry.steps_before {
            return Err(CommandError::new(match action {
                Action::Run(Macro::Auto | Macro::Close) => "automation finds no proof".to_owned(),
                _ => format!("`{action}` changes nothing here"),
            }));
        }
        self.entries.push(entry);
        Ok(())
    }

    /// Chooses this goal, or all goals if it is not open.
    pub fn aim_at(&mut self, goal: GoalId, automation: &Automation) -> Done<()> {
        let is_open = self.proof.is_open(goal);
        let wanted = if is_open { vec![goal] } else { self.open_goals() };
        if self.chosen_goals() == wanted {
            return Ok(());
        }
        let query = if is_open { goals::describe(&self.proof, goal) } else { GoalQuery::All };
        self.choose(query, automation)
    }

    /// Drops the command that made the step at `goal`, and those that built on it.
    pub fn prune(&mut self, goal: GoalId, automation: &Automation) -> Done<()> {
        let step = self.proof.goal(goal).step;
        let maker =
            self.entries.iter().rposition(|it| step.is_some_and(|step| it.steps_before <= step));
        let maker = maker.ok_or_else(|| CommandError::new("no step was taken at this goal"))?;
        let reopened = &self.entries[maker].goals;
        let builds_on_it = |entry: &Entry| {
            let is_below =
                |&goal: &GoalId| lineage(&self.proof, goal).any(|it| reopened.contains(&it));
            entry.goals.iter().any(is_below)
        };
        let kept = self.taken(maker).filter(|(_, entry)| !builds_on_it(entry));
        let kept: Vec<_> = kept.map(|(choice, entry)| (choice.cloned(), entry.clone())).collect();
        // Goals that are older than the command keep their numbers.
        let (first, before) = (reopened[0], self.proof.clone());
        self.truncate(maker);
        for (choice, entry) in kept {
            let same = |&goal: &GoalId| goals::counterpart(&before, goal, &self.proof);
            let goals: Vec<GoalId> = entry.goals.iter().filter_map(same).collect();
            self.repeat(choice, entry.line, &goals, automation)?;
        }
        self.aim_at(first, automation)
    }

    /// Takes a step again on the goals that it had. Its `choice` of goals may now fit others too.
    fn repeat(
        &mut self,
        choice: Option<Line>,
        line: Line,
        goals: &[GoalId],
        automation: &Automation,
    ) -> Done<()> {
        let Command::Act(action) = &line.command else { return Ok(()) };
        if let Some(Line { command: Command::Goal(query), .. }) = &choice
            && self.chosen_goals() != goals
            && self.choose(query.clone(), automation).is_ok()
            && let Some((entry, choice)) = self.entries.last_mut().zip(choice)
        {
            entry.line = choice;
        }
        if self.chosen_goals() == goals {
            return self.play(&line, automation);
        }
        for &goal in goals {
            if self.proof.is_open(goal) {
                self.aim_at(goal, automation)?;
                // A macro may have changed only some of its goals.
                self.act(line.clone(), action, automation).or_else(|_| automation.check())?;
            }
        }
        Ok(())
    }

    /// The commands from entry `start` on that took effect, each with the choice of goals before it.
    fn taken(&self, start: usize) -> impl Iterator<Item = (Option<&Line>, &Entry)> {
        let mut choice = None;
        self.entries[start..].iter().filter_map(move |entry| {
            match (&entry.line.command, &entry.fate) {
                (Command::Goal(_), _) => {
                    choice = Some(&entry.line);
                    None
                }
                (Command::Act(_), Fate::Done) => Some((choice.take(), entry)),
                (Command::Act(_), _) => None,
            }
        })
    }

    /// The script without the commands that had no effect.
    pub fn effective_script(&self) -> Script {
        let lines =
            self.taken(0).flat_map(|(choice, entry)| choice.into_iter().chain([&entry.line]));
        Script { lines: lines.cloned().collect() }
    }

    /// A loop or call cannot be decided on once macros have run past it, so they are taken back.
    fn take_back_execution(&mut self) {
        while !self.open_goals().into_iter().any(|goal| has_program(&self.proof, goal))
            && let Some(last) = self.entries.last()
            && matches!(last.line.command, Command::Goal(_) | Command::Act(Action::Run(_)))
        {
            self.truncate(self.entries.len() - 1);
        }
    }

    fn without_number(&self, query: &GoalQuery) -> Done<GoalQuery> {
        let GoalQuery::Number(number) = *query else { return Ok(query.clone()) };
        let open = self.open_goals();
        let goal = number.checked_sub(1).and_then(|index| open.get(index));
        let missing = || CommandError::new(format!("there is no goal {number} of {}", open.len()));
        Ok(goals::describe(&self.proof, *goal.ok_or_else(missing)?))
    }

    fn choose(&mut self, query: GoalQuery, automation: &Automation) -> Done<()> {
        // Of two choices in a row, the first has no effect.
        if self.entries.last().is_some_and(|last| matches!(last.line.command, Command::Goal(_))) {
            self.truncate(self.entries.len() - 1);
        }
        let mut entry = self.entry(Line::new(Command::Goal(query)));
        self.carry_out(&mut entry, automation)?;
        self.entries.push(entry);
        Ok(())
    }

    fn entry(&self, line: Line) -> Entry {
        let (steps_before, chosen_before) = (self.proof.steps().len(), self.chosen.clone());
        Entry { line, fate: Fate::Done, goals: Vec::new(), steps_before, chosen_before }
    }

    /// Puts the command into `entry` in the form to record. If it fails, nothing has changed.
    fn carry_out(&mut self, entry: &mut Entry, automation: &Automation) -> Done<()> {
        let action = match &entry.line.command {
            Command::Goal(GoalQuery::Described { labels, terms }) => {
                let found = goals::matching(&self.proof, &self.open_goals(), labels, terms);
                if found.is_empty() {
                    return Err(CommandError::new("no open goal fits this description"));
                }
                self.chosen = found;
                return Ok(());
            }
            Command::Goal(_) => {
                self.chosen = vec![Proof::ROOT];
                return Ok(());
            }
            Command::Act(action) => action,
        };
        entry.goals = self.chosen_goals();
        if !action.takes_all_goals() {
            entry.goals.truncate(1);
        }
        let mut tactics = Tactics { proof: &mut self.proof, target: &self.target, automation };
        let recorded = tactics.perform(&entry.goals, action);
        entry.line.command =
            Command::Act(recorded.inspect_err(|_| self.proof.truncate(entry.steps_before))?);
        Ok(())
    }
}
