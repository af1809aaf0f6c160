//! The compiler's command for one crate, and the same crate with some of its files replaced.

use std::ffi::OsString;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::cache::unusable;
use crate::cargo::linked_sources;
use crate::copy::{COPY_VARIABLE, Imports, Mirror, Sources};
use crate::dump::{Trees, printed};
use crate::embedded::CONTRACTS_LIBRARY;
use crate::source_files::listed_files;
use crate::toolchain::run;
use crate::{Dump, Error};

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Invocation {
    program: OsString,
    directory: PathBuf,
    environment: Vec<(OsString, Option<OsString>)>,
    arguments: Vec<OsString>,
}

impl Invocation {
    pub(crate) fn of(command: &Command) -> Invocation {
        let variables = command.get_envs();
        Invocation {
            program: command.get_program().into(),
            directory: command.get_current_dir().unwrap_or(Path::new(".")).into(),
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

    pub(crate) fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.current_dir(&self.directory).args(&self.arguments);
        for (name, value) in &self.environment {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        // `-Z` needs the first; the second keeps a crashing compiler from littering.
        command.env("RUSTC_BOOTSTRAP", "1").env("RUSTC_ICE", "0").env_remove(COPY_VARIABLE);
        command
    }

    pub(crate) fn directory(&self) -> &Path {
        &self.directory
    }

    pub(crate) fn has_argument(&self, argument: &str) -> bool {
        self.arguments.iter().any(|it| it == argument)
    }

    pub(crate) fn has_option(&self, option: &str) -> bool {
        self.arguments.iter().any(|it| it.as_encoded_bytes().starts_with(option.as_bytes()))
    }

    pub(crate) fn imports(&self) -> Imports {
        Imports {
            contracts: self.arguments.iter().any(|it| Path::new(it).ends_with(CONTRACTS_LIBRARY)),
        }
    }

    /// See [`linked_sources`].
    pub(crate) fn linked_sources(&self) -> Option<Vec<PathBuf>> {
        linked_sources(&self.command_in(&self.directory).arguments)
    }

    pub(crate) fn with_root_moved(&self, root: &str, prefix: &str) -> Invocation {
        let moved = |argument: &OsString| match argument == root {
            true => format!("{prefix}{root}").into(),
            false => argument.clone(),
        };
        Invocation { arguments: self.arguments.iter().map(moved).collect(), ..self.clone() }
    }

    /// The files that the crate is made of, as its spans name them. The first is its root.
    pub fn sources(&self) -> Result<Vec<String>, Error> {
        let folder = tempfile::tempdir().map_err(unusable(&env::temp_dir()))?;
        let list = folder.path().join("sources");
        let mut emit = OsString::from("--emit=dep-info=");
        emit.push(&list);
        printed(run(self.command().arg(emit))?)?;
        Ok(listed_files(&fs::read_to_string(&list).map_err(unusable(&list))?))
    }

    /// Prints the crate of `dump` with the text that `replacement` gives for a file, if any. The
    /// real files stay as they are.
    pub fn with_replaced<'t>(
        &self,
        dump: &Dump,
        sources: &[String],
        replacement: impl Fn(&str) -> Option<&'t str>,
    ) -> Result<Dump, Error> {
        let content = |file: &String| match replacement(file) {
            Some(text) => Ok(text.into()),
            None => {
                let path = self.directory.join(file);
                fs::read(&path).map_err(|cause| Error::Input { path, cause })
            }
        };
        let contents = sources.iter().map(content).collect::<Result<Vec<Vec<u8>>, _>>()?;
        let mirror =
            Mirror::new(&self.directory, sources.iter().map(String::as_str).zip(contents))?;
        let root = sources.first().map_or("", String::as_str);
        let prefix = match Path::new(root).is_relative() {
            true => format!("{}{MAIN_SEPARATOR}", mirror.of(&self.directory)?.display()),
            false => mirror.prefix(),
        };
        let moved = self.with_root_moved(root, &prefix);
        let in_mirror = |file: &String| format!("{prefix}{file}");
        let is_moved =
            |file: &&String| Path::new(file).is_relative() == Path::new(root).is_relative();
        let names: Vec<String> = sources.iter().filter(is_moved).map(in_mirror).collect();
        let restored = |text: String| text.replace(&prefix, "");
        match Trees::print(&moved, || Sources::read(&moved, &names)) {
            Ok(Trees { thir, hir, is_renumbered }) => {
                let is_passed_by = |file: &&String| {
                    replacement(file).is_some() && thir.contains(&format!("span: {file}:"))
                };
                if let Some(file) = sources.iter().find(is_passed_by) {
                    let output = "the crate includes it by an absolute path".into();
                    return Err(Error::Tool { task: format!("annotate a copy of {file}"), output });
                }
                Ok(Dump { thir: restored(thir), hir: restored(hir), is_renumbered, ..dump.clone() })
            }
            Err(Error::Compile(output)) => Err(Error::Compile(restored(output))),
            Err(other) => Err(other),
        }
    }
}
