//! Interactive proofs. The prompt and the workbench are both thin clients of [`Session`].
//!
//! A session's state is its script: undo, redo and pruning choose another script and replay from
//! where the two differ. So what is saved is always what was seen.

mod automation;
mod equations;
mod goals;
mod induction;
mod inspect;
mod offers;
mod read;
mod replay;
mod rules;
mod shown;
mod statements;
mod storage;
mod tactics;
mod text;
mod tree;

use std::path::{Path, PathBuf};

use rustydl_kernel::{GoalId, Proof};
use rustydl_protocol::view::{Goal, Offer, Outcome, ProofView};
use rustydl_verdict::{Project, Semantics, Target};

use self::automation::Automation;
pub use self::automation::{Progress, STOPPED};
pub(crate) use self::goals::branch_label;
use self::replay::Replay;
use self::shown::Shown;
pub use self::storage::{Scripts, Search, check_scripts};
use self::storage::{draft_path, proof_name};
use self::tactics::{Done, Tactics};
pub use self::text::sequent as sequent_text;
use crate::script::{
    Action, Command, CommandError, GoalQuery, Line, Macro, Script, ScriptError, ScriptFile, Site,
    parse_command, parse_locator,
};

/// One proof, and the script that builds it. Its methods need a large stack: see
/// [`crate::spawn_prover`]. One that fails leaves the session as it was.
#[derive(Clone)]
pub struct Session {
    name: String,
    /// Its name in the script file, which does not depend on the other crates being loaded.
    section: String,
    siblings: Vec<String>,
    total: bool,
    replay: Replay,
    script_path: PathBuf,
    /// What the script file holds for this proof.
    saved: Script,
    past: Vec<Script>,
    future: Vec<Script>,
}

/// All that another process needs to go on with a session. Each part is the text of a script.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct History {
    pub present: String,
    past: Vec<String>,
    future: Vec<String>,
}

impl From<ScriptError> for CommandError {
    fn from(error: ScriptError) -> Self {
        CommandError::new(error.to_string())
    }
}

impl Session {
    /// A session for each proof of the target, at its root. The saved scripts are not yet replayed.
    pub fn all(target: &Target, semantics: Semantics) -> Done<Vec<Session>> {
        if target.is_trusted() {
            return Err(CommandError::new(format!(
                "`{}` is trusted: it has no proof",
                target.name()
            )));
        }
        let obligations =
            target.obligations(semantics).map_err(|it| CommandError::new(it.to_string()))?;
        let siblings: Vec<String> =
            obligations.iter().map(|it| proof_name(target.name(), it)).collect();
        let script_path = target.script_path();
        let file = ScriptFile::open(&script_path)?;
        let session = |obligation| {
            let section = proof_name(target.local_name(), &obligation);
            Session {
                name: proof_name(target.name(), &obligation),
                siblings: siblings.clone(),
                total: semantics.total,
                replay: Replay::new(Proof::new(target.rules(), obligation), target.clone()),
                script_path: script_path.clone(),
                saved: file.script(&section).cloned().unwrap_or_default(),
                past: Vec::new(),
                future: Vec::new(),
                section,
            }
        };
        Ok(obligations.iter().cloned().map(session).collect())
    }

    /// The proof `FUNCTION.CASE`, or the first proof of a function.
    pub fn named(project: &Project, name: &str, semantics: Semantics) -> Done<Session> {
        let (target, case) = match (project.target(name), name.rsplit_once('.')) {
            (Err(_), Some((function, case))) => {
                (project.target(function), Some(format!(".{case}")))
            }
            (target, _) => (target, None),
        };
        let target = target.map_err(|error| CommandError::new(error.to_string()))?;
        let mut sessions = Session::all(target, semantics)?;
        let names = sessions.first().map(|it| it.siblings.join(", ")).unwrap_or_default();
        sessions.retain(|it| case.as_ref().is_none_or(|case| it.name.ends_with(case)));
        let missing =
            || CommandError::new(format!("there is no proof `{name}`; there are {names}"));
        sessions.into_iter().next().ok_or_else(missing)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_closed(&self) -> bool {
        self.replay.proof.open_goals().next().is_none()
    }

    pub fn script(&self) -> Script {
        self.replay.script()
    }

    pub fn script_path(&self) -> &Path {
        &self.script_path
    }

    /// Replays the unsaved steps if there are some, or else the saved script.
    pub fn resume(&mut self, unsaved: Option<Script>, progress: &Progress) -> Done<()> {
        let script = unsaved.unwrap_or_else(|| self.saved.clone());
        self.follow(&script, progress)
    }

    pub fn history(&self) -> History {
        let texts = |scripts: &[Script]| scripts.iter().map(Script::to_string).collect();
        let present = self.script().to_string();
        History { present, past: texts(&self.past), future: texts(&self.future) }
    }

    /// Becomes the session that had this history.
    pub fn restore(&mut self, history: &History, progress: &Progress) -> Done<()> {
        // The saved script knows the lines of its steps.
        let read = |text: &String| {
            Script::parse(text).map(|it| if it == self.saved { self.saved.clone() } else { it })
        };
        let all = |texts: &[String]| texts.iter().map(read).collect::<Result<Vec<_>, _>>();
        let (past, future) = (all(&history.past)?, all(&history.future)?);
        self.follow(&read(&history.present)?, progress)?;
        (self.past, self.future) = (past, future);
        Ok(())
    }

    /// Runs automation on all open goals, as `verify` does after the script.
    pub fn automate(&mut self, progress: &Progress) -> Done<()> {
        let mut script = self.script();
        let has_choice = script.lines.iter().any(|line| matches!(line.command, Command::Goal(_)));
        script.lines.extend(has_choice.then(|| Line::new(Command::Goal(GoalQuery::All))));
        script.lines.push(Line::new(Command::Act(Action::Run(Macro::Auto))));
        if self.is_closed() { Ok(()) } else { self.follow(&script, progress) }
    }

    /// Runs one line of the script language.
    pub fn run(&mut self, line: &str, progress: &Progress) -> Done<()> {
        self.run_line(None, line, progress)
    }

    /// Runs a line on the goal at `node`, or on all goals if that one is not open.
    pub fn run_at(&mut self, node: usize, line: &str, progress: &Progress) -> Done<()> {
        self.run_line(Some(self.goal_id(node)?), line, progress)
    }

    fn run_line(&mut self, goal: Option<GoalId>, line: &str, progress: &Progress) -> Done<()> {
        let (command, comment) = parse_command(line)?;
        let line = Line { comment_after: comment.map(str::to_owned), ..Line::new(command) };
        self.change(progress, |replay, automation| {
            goal.map_or(Ok(()), |goal| replay.aim_at(goal, automation))?;
            replay.perform(line, automation)
        })
    }

    /// Takes back the last change; in a script that was loaded, its last step.
    pub fn undo(&mut self, progress: &Progress) -> Done<()> {
        let present = self.script();
        let earlier = self.past.last().cloned().or_else(|| present.without_last_step());
        self.follow(
            &earlier.ok_or_else(|| CommandError::new("there is nothing to undo"))?,
            progress,
        )?;
        self.past.pop();
        self.future.push(present);
        Ok(())
    }

    pub fn redo(&mut self, progress: &Progress) -> Done<()> {
        let (present, later) = (self.script(), self.future.last().cloned());
        self.follow(
            &later.ok_or_else(|| CommandError::new("there is nothing to redo"))?,
            progress,
        )?;
        self.future.pop();
        self.past.push(present);
        Ok(())
    }

    /// Takes back the command that made the step at `node`, and all that built on it.
    pub fn prune(&mut self, node: usize, progress: &Progress) -> Done<()> {
        let goal = self.goal_id(node)?;
        self.change(progress, |replay, automation| replay.prune(goal, automation))
    }

    /// Goes back to the saved script.
    pub fn revert(&mut self, progress: &Progress) -> Done<()> {
        let saved = self.saved.clone();
        self.change(progress, |replay, automation| replay.follow(&saved, automation))
    }

    fn automation<'a>(&self, progress: &'a Progress) -> Automation<'a> {
        let settings = rustydl_auto::Settings { total: self.total, ..Default::default() };
        Automation { settings, control: progress.control() }
    }

    fn follow(&mut self, script: &Script, progress: &Progress) -> Done<()> {
        let mut replay = self.replay.clone();
        progress.stoppable(|| replay.follow(script, &self.automation(progress)))?;
        self.replay = replay;
        Ok(())
    }

    /// An edit that can be undone.
    fn change(
        &mut self,
        progress: &Progress,
        edit: impl FnOnce(&mut Replay, &Automation) -> Done<()>,
    ) -> Done<()> {
        let mut replay = self.replay.clone();
        progress.stoppable(|| edit(&mut replay, &self.automation(progress)))?;
        let before = std::mem::replace(&mut self.replay, replay).script();
        if before != self.script() {
            self.past.push(before);
            self.future.clear();
        }
        Ok(())
    }

    /// A closed proof has no more use for steps that did not fit.
    fn script_to_save(&self) -> Script {
        if self.is_closed() { self.replay.effective_script() } else { self.script() }
    }

    /// Whether `verify` would do what this session has done. It runs `auto` unasked.
    pub fn is_saved(&self) -> bool {
        let script = self.script_to_save();
        script == self.saved || self.saved.lines.is_empty() && script.to_string().trim() == "auto"
    }

    /// Writes the script where `verify` finds it, and leaves the other proofs in that file alone.
    pub fn save(&mut self) -> Done<()> {
        let script = self.script_to_save();
        let kept = Some(&script).filter(|script| !script.lines.is_empty());
        ScriptFile::open(&self.script_path)?.store(&self.section, kept)?;
        self.saved = script;
        Ok(())
    }

    /// The steps that an earlier session took and did not save.
    pub fn read_draft(&self) -> Result<Option<Script>, ScriptError> {
        Ok(ScriptFile::open(&draft_path(&self.script_path))?.script(&self.section).cloned())
    }

    /// Keeps the unsaved steps on disk, or removes the draft if there are none.
    pub fn write_draft(&self) -> Result<(), ScriptError> {
        let unsaved = (!self.is_saved()).then(|| self.script());
        ScriptFile::open(&draft_path(&self.script_path))?.store(&self.section, unsaved.as_ref())
    }
}

/// What a session shows.
impl Session {
    pub fn view(&self) -> ProofView {
        let script = self.script();
        let here = std::env::current_dir().unwrap_or_default();
        let script_path = self.script_path.strip_prefix(here).unwrap_or(&self.script_path);
        ProofView {
            tree: tree::tree(&self.replay),
            siblings: self.siblings.clone(),
            current: self.current(),
            script: script.to_string(),
            script_path: script_path.display().to_string(),
            misfit: self.replay.misfit().cloned(),
            saved: self.is_saved(),
            can_undo: !self.past.is_empty() || !script.lines.is_empty(),
            can_redo: !self.future.is_empty(),
        }
    }

    /// The node of the goal that the next command works on first.
    pub fn current(&self) -> Option<usize> {
        self.replay.current().map(|goal| goal.0 as usize)
    }

    pub fn goal(&self, node: usize) -> Done<Goal> {
        Ok(inspect::goal(&self.replay.proof, self.goal_id(node)?))
    }

    /// The subterm of a goal that `locator` names, in the script language.
    pub fn locate(&self, node: usize, locator: &str) -> Done<Site> {
        let shown = Shown::new(&self.replay.proof.goal(self.goal_id(node)?).sequent);
        shown.text.find_one(Some(&parse_locator(locator)?), &shown.sites(|_| true), "term")
    }

    pub fn offers(&self, node: usize, site: Site) -> Done<Vec<Offer>> {
        let (goal, progress) = (self.goal_id(node)?, Progress::default());
        let (proof, target) = (&mut self.replay.proof.clone(), &self.replay.target);
        Tactics { proof, target, automation: &self.automation(&progress) }.offers(goal, site)
    }

    /// The goals that a line would leave in the place of the one at `node`.
    pub fn preview(&self, node: usize, line: &str) -> Done<Vec<Outcome>> {
        let (mut replay, progress) = (self.replay.clone(), Progress::default());
        let automation = self.automation(&progress);
        replay.aim_at(self.goal_id(node)?, &automation)?;
        replay.perform(Line::new(parse_command(line)?.0), &automation)?;
        let goals = replay.entries.last().map_or(&[][..], |entry| &entry.goals);
        Ok(goals.iter().flat_map(|&goal| inspect::outcomes_below(&replay.proof, goal)).collect())
    }

    /// The name and text of each taclet.
    pub fn rules(&self) -> impl Iterator<Item = (&str, &str)> {
        self.replay.proof.rules().iter().map(|taclet| (taclet.name.as_str(), &*taclet.text))
    }

    /// The open goals, numbered as `goal N` takes them.
    pub fn goals_text(&self) -> String {
        text::goal_list(&self.replay.proof, &self.replay.open_goals(), self.replay.current())
    }

    /// A goal under its title. Routine facts are only counted, unless `all`.
    pub fn goal_text(&self, node: usize, all: bool) -> Done<String> {
        let (proof, goal, open) =
            (&self.replay.proof, self.goal_id(node)?, self.replay.open_goals());
        let name = match open.iter().position(|&other| other == goal) {
            Some(index) => format!("goal {} of {}", index + 1, open.len()),
            None => format!("node {node}"),
        };
        let formulas = text::sequent(&proof.goal(goal).sequent, all);
        Ok(format!("{name}: {}\n{formulas}", text::title(proof, goal)))
    }

    pub fn tree_text(&self) -> String {
        crate::proof_text::tree(&self.replay.proof, crate::proof_text::ProofDetail::Rules)
    }

    fn goal_id(&self, node: usize) -> Done<GoalId> {
        match node < self.replay.proof.goals().len() {
            true => Ok(GoalId(node as u32)),
            false => Err(CommandError::new(format!("the proof has no node {node}"))),
        }
    }
}
