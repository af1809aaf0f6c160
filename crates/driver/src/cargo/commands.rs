//! The commands that compile a crate and all that it links to, for those who compile them again.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::is_metadata;
use super::record::Record;
use crate::cache::{entry_name, write_files};
use crate::toolchain::{stamp, succeed};
use crate::{Cache, Dump, Error, Invocation};

/// How one crate is compiled.
#[derive(Clone, Debug)]
pub struct CrateCommand {
    pub program: OsString,
    pub directory: PathBuf,
    pub environment: Vec<(OsString, Option<OsString>)>,
    pub arguments: Vec<String>,
    /// The file by which other commands import it. The crate to verify has none.
    pub metadata: Option<PathBuf>,
}

impl Invocation {
    /// Each crate comes after those that it uses, and that of `dump` is the last.
    pub fn commands(&self, dump: &Dump) -> Result<Vec<CrateCommand>, Error> {
        let mut commands = Vec::new();
        self.command_in(&dump.root).add_with_imports(&mut commands)?;
        Ok(commands)
    }
}

impl CrateCommand {
    /// The name and the metadata of each crate that cargo has checked for this one.
    pub fn imports(&self) -> impl Iterator<Item = (&str, &Path)> {
        let imports = self.arguments.windows(2).filter(|pair| pair[0] == "--extern");
        let imports = imports.filter_map(|pair| pair[1].split_once('='));
        imports.map(|(name, file)| (name, Path::new(file))).filter(|(_, file)| is_metadata(file))
    }

    /// Changes when cargo checks the crate again.
    pub fn stamp(&self) -> Option<String> {
        stamp(self.metadata.as_ref()?)
    }

    /// Its compiler, without arguments.
    pub fn rustc(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.current_dir(&self.directory);
        for (name, value) in &self.environment {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command.env("RUSTC_BOOTSTRAP", "1").env("RUSTC_ICE", "0");
        command
    }

    /// Builds a library of ours with the same compiler, unless the cache has it. The first of
    /// `files` is its root.
    pub fn own_library(
        &self,
        cache: &Cache,
        name: &str,
        files: &[(&str, &str)],
    ) -> Result<PathBuf, Error> {
        let version = succeed(self.rustc().arg("-vV"), "ask rustc about itself")?;
        let library = format!("lib{name}.rlib");
        let folder =
            cache.folder(&entry_name("library", (version, files)), &[&library], |staging, _| {
                write_files(staging, files)?;
                let mut command = self.rustc();
                command.arg(staging.join(files[0].0)).arg("--out-dir").arg(staging);
                command.args(["--crate-type=lib", "--crate-name", name, "--edition=2024"]);
                succeed(command.arg("--cap-lints=allow"), &format!("build `{name}`")).map(drop)
            })?;
        let library = folder.join(library);
        Ok(std::path::absolute(&library).unwrap_or(library))
    }

    fn add_with_imports(self, commands: &mut Vec<CrateCommand>) -> Result<(), Error> {
        for (_, file) in self.imports() {
            if !commands.iter().any(|known| known.metadata.as_deref() == Some(file)) {
                Record::of(file)?.into_command(&self.program).add_with_imports(commands)?;
            }
        }
        commands.push(self);
        Ok(())
    }
}
