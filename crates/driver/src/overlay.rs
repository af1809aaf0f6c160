//! Compiles a crate again with some of its files replaced, and leaves the real ones alone.

use std::ffi::OsString;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::cache::unusable;
use crate::dump::{printed, trees};
use crate::toolchain::run;
use crate::{Dump, Error};

/// The compiler's command for one crate, with the contracts crate in reach.
#[derive(Clone, Debug)]
pub struct Invocation {
    program: OsString,
    environment: Vec<(OsString, Option<OsString>)>,
    arguments: Vec<OsString>,
}

impl Invocation {
    pub(crate) fn of(command: &Command) -> Invocation {
        let variables = command.get_envs();
        Invocation {
            program: command.get_program().into(),
            environment: variables
                .map(|(name, value)| (name.into(), value.map(Into::into)))
                .collect(),
            arguments: command.get_args().map(Into::into).collect(),
        }
    }

    pub(crate) fn command_in(&self, directory: &Path) -> crate::CrateCommand {
        crate::CrateCommand {
            program: self.program.clone(),
            directory: directory.to_owned(),
            environment: self.environment.clone(),
            arguments: self.arguments.iter().map(|it| it.to_string_lossy().into_owned()).collect(),
            metadata: None,
        }
    }

    /// The files that the crate is made of, as its spans name them. The first is its root.
    pub fn sources(&self, dump: &Dump) -> Result<Vec<String>, Error> {
        let folder = tempfile::tempdir().map_err(unusable(&env::temp_dir()))?;
        let list = folder.path().join("sources");
        let mut emit = OsString::from("--emit=dep-info=");
        emit.push(&list);
        printed(run(self.command(dump).args(&self.arguments).arg(emit))?)?;
        let rules = fs::read_to_string(&list).map_err(unusable(&list))?;
        // Each file has a rule of its own, without prerequisites.
        let targets = rules.lines().filter(|line| !line.starts_with('#'));
        Ok(targets.filter_map(|line| Some(line.strip_suffix(':')?.replace("\\ ", " "))).collect())
    }

    /// Prints the crate of `dump` with the text that `replacement` gives for a file, if any.
    pub fn with_replaced<'t>(
        &self,
        dump: &Dump,
        sources: &[String],
        replacement: impl Fn(&str) -> Option<&'t str>,
    ) -> Result<Dump, Error> {
        let folder = tempfile::tempdir().map_err(unusable(&env::temp_dir()))?;
        let mirrored = |path: &Path| -> PathBuf {
            let is_step =
                |part: &Component| !matches!(part, Component::Prefix(_) | Component::RootDir);
            folder.path().components().chain(path.components().filter(is_step)).collect()
        };
        let directory = std::path::absolute(&dump.root).map_err(unusable(&dump.root))?;
        for file in sources {
            let (real, copy) = (directory.join(file), mirrored(&directory.join(file)));
            fs::create_dir_all(copy.parent().unwrap_or(&copy)).map_err(unusable(&copy))?;
            let content = match replacement(file) {
                Some(text) => text.into(),
                None => fs::read(&real).map_err(|cause| Error::Input { path: real, cause })?,
            };
            fs::write(&copy, content).map_err(unusable(&copy))?;
        }
        let root = sources.first().map_or("", String::as_str);
        let prefix = match Path::new(root).is_relative() {
            true => format!("{}{MAIN_SEPARATOR}", mirrored(&directory).display()),
            false => folder.path().display().to_string(),
        };
        let compile = || {
            let mut command = self.command(dump);
            let moved = |argument: &OsString| match argument == root {
                true => format!("{prefix}{root}").into(),
                false => argument.clone(),
            };
            command.args(self.arguments.iter().map(moved));
            command
        };
        let restored = |text: String| text.replace(&prefix, "");
        match trees(compile) {
            Ok((thir, hir)) => {
                let is_passed_by = |file: &&String| {
                    replacement(file).is_some() && thir.contains(&format!("span: {file}:"))
                };
                if let Some(file) = sources.iter().find(is_passed_by) {
                    let output = "the crate includes it by an absolute path".into();
                    return Err(Error::Tool { task: format!("annotate a copy of {file}"), output });
                }
                Ok(Dump { thir: restored(thir), hir: restored(hir), ..dump.clone() })
            }
            Err(Error::Compile(output)) => Err(Error::Compile(restored(output))),
            Err(other) => Err(other),
        }
    }

    fn command(&self, dump: &Dump) -> Command {
        let mut command = Command::new(&self.program);
        command.current_dir(&dump.root).env("RUSTC_BOOTSTRAP", "1");
        for (name, value) in &self.environment {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command
    }
}
