//! Where scripts lie, and how `verify` picks them up.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustydl_auto::{Control, OpenGoal};
use rustydl_kernel::{Obligation, Proof, Subject};
use rustydl_protocol::view::Misfit;
use rustydl_protocol::{Finding, Note};
use rustydl_verdict::{LoadError, Project, Target};

use super::automation::Automation;
use super::replay::Replay;
use crate::script::{Script, ScriptError, ScriptFile};

/// Where the unsaved steps for a script file are kept.
pub(super) fn draft_path(script: &Path) -> PathBuf {
    script.with_extension("script.draft")
}

/// What a proof is called: the function, then the case if there are several.
pub(super) fn proof_name(function: &str, obligation: &Obligation) -> String {
    let part = match obligation.subject() {
        Subject::Definition(_) => Some("definition".to_owned()),
        Subject::Contract(function, case) => {
            let cases = function.cases().ok().filter(|cases| cases.len() > 1);
            cases.map(|cases| cases[case].name.split_whitespace().collect::<Vec<_>>().join("_"))
        }
        Subject::Proposal(..) | Subject::Problem => None,
    };
    part.map_or_else(|| function.to_owned(), |part| format!("{function}.{part}"))
}

/// Whether a script file's section of this name could be one of the target's.
fn belongs_to(section: &str, target: &Target) -> bool {
    let case = section.strip_prefix(target.local_name());
    case.is_some_and(|case| case.is_empty() || case.starts_with('.'))
}

/// Reads the script files of `targets`. Returns a warning for each proof of no known function.
pub fn check_scripts(project: &Project, targets: &[Target]) -> Result<Vec<String>, LoadError> {
    let mut files = BTreeMap::new();
    for target in targets {
        files.entry(target.script_path()).or_insert_with_key(|path| ScriptFile::open(path));
    }
    let mut warnings = Vec::new();
    for (path, file) in files {
        let file = file.map_err(|error| error.to_string())?;
        let is_stray = |name: &&str| !project.targets().iter().any(|it| belongs_to(name, it));
        let warning = |name| {
            let full =
                project.target(name).map(|it| format!("; did you mean `{}`?", it.local_name()));
            format!("{}: there is no function `{name}`{}", path.display(), full.unwrap_or_default())
        };
        warnings.extend(file.functions().filter(is_stray).map(warning));
    }
    Ok(warnings)
}

/// The scripts of one target.
pub struct Scripts<'a> {
    target: &'a Target,
    file: ScriptFile,
}

/// What a script, and automation after it, have made of an obligation.
pub struct Search {
    pub proof: Proof,
    pub open: Vec<OpenGoal>,
    /// The first step that no longer fits.
    pub misfit: Option<Finding>,
}

impl<'a> Scripts<'a> {
    pub fn of(target: &'a Target) -> Result<Self, ScriptError> {
        Ok(Self { target, file: ScriptFile::open(&target.script_path())? })
    }

    /// The name and the steps of each, for the key of the cache.
    pub fn texts(&self) -> Vec<(&str, Option<String>)> {
        let own = self.file.functions().filter(|name| belongs_to(name, self.target));
        own.map(|name| (name, self.file.script(name).map(Script::to_string))).collect()
    }

    /// Replays the obligation's script, if it has one, and runs automation on what is left.
    pub fn search(
        &self,
        obligation: &Obligation,
        settings: rustydl_auto::Settings,
        control: Control,
    ) -> Search {
        let empty = Script::default();
        let script =
            self.file.script(&proof_name(self.target.local_name(), obligation)).unwrap_or(&empty);
        let is_scripted = !std::ptr::eq(script, &empty);
        let attempt = |script: &Script| {
            let proof = Proof::new(self.target.rules(), obligation.clone());
            let mut replay = Replay::new(proof, self.target.clone());
            let automation = Automation { settings, control };
            // It fails only when it is stopped, and then the goals stay open.
            replay.follow(script, &automation).ok();
            let open = replay.open_goals().into_iter().flat_map(|goal| {
                // Like each command of a script, each goal that it leaves has its own budget.
                control.budget.filter(|_| is_scripted).inspect(|budget| budget.renew());
                rustydl_auto::run(
                    &mut replay.proof,
                    goal,
                    rustydl_auto::Macro::Full,
                    &settings,
                    &control,
                )
            });
            let open = open.collect();
            Search { open, misfit: replay.misfit().map(|it| self.finding(it)), proof: replay.proof }
        };
        let scripted = attempt(script);
        if scripted.misfit.is_none() || scripted.open.is_empty() {
            return scripted;
        }
        // The steps before the one that no longer fits may have led astray.
        let plain = attempt(&empty);
        if plain.open.is_empty() { Search { misfit: scripted.misfit, ..plain } } else { scripted }
    }

    fn finding(&self, misfit: &Misfit) -> Finding {
        let message = format!("this step of the script no longer fits: {}", misfit.message);
        let goal =
            Note::new(format!("the step `{}` was tried on\n{}", misfit.step, misfit.goal), None);
        let finding = Finding::new("script", message, Some(self.file.span_of_line(misfit.line)));
        let help = format!("repair it with `rustydl prove --function {}`", self.target.name());
        Finding { notes: vec![goal], ..finding.with_help(help) }
    }
}
