//! A compiler command that cargo ran, as `embedded/wrapper` wrote it down.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::cache::{entry_name, write_whole};
use crate::condense::CONDENSER;
use crate::dump::{HIR_FLAGS, THIR_FLAGS, trees};
use crate::embedded::CONTRACTS_LIBRARY;
use crate::toolchain::stamp;
use crate::{Dump, Error, Role, Toolchain};

/// Options that make the compiler write files or JSON.
const OUTPUT_OPTIONS: [&str; 3] = ["--emit=", "--error-format=", "--json="];

/// Variables that have other values here than in `cargo build`.
const OWN_VARIABLES: [&str; 6] = [
    "RUSTC",
    "RUSTC_BOOTSTRAP",
    "RUSTC_ICE",
    "CARGO_BUILD_BUILD_DIR",
    "CARGO_INCREMENTAL",
    "CARGO_TARGET_DIR",
];

pub(super) struct Record {
    /// The metadata that the command wrote.
    library: PathBuf,
    directory: PathBuf,
    environment: Vec<(String, String)>,
    /// The variables that the crate asks for, as with `env!`.
    read: Vec<String>,
    arguments: Vec<String>,
}

impl Record {
    pub fn of(library: &Path) -> Result<Record, Error> {
        let path = library.with_extension("command");
        let text = fs::read_to_string(&path).map_err(|cause| Error::Tool {
            task: format!("learn how {} was compiled", library.display()),
            output: format!(
                "{cause}; a wrapper of rustc must run the compiler that cargo gives it"
            ),
        })?;
        let fields = |kind| text.split('\0').filter_map(move |field| field.strip_prefix(kind));
        let variables = fields('e').filter_map(|variable| variable.split_once('='));
        Ok(Record {
            library: library.to_owned(),
            directory: fields('d').collect(),
            environment: variables.map(|(name, value)| (name.into(), value.into())).collect(),
            read: fields('r').map(String::from).collect(),
            arguments: fields('a').map(String::from).collect(),
        })
    }

    pub fn crate_name(&self) -> &str {
        self.values("--crate-name").next().unwrap_or_default()
    }

    pub fn target(&self) -> Option<&str> {
        self.values("--target").next()
    }

    pub fn package(&self) -> Option<&str> {
        self.variable("CARGO_PKG_NAME")
    }

    fn variable(&self, wanted: &str) -> Option<&str> {
        let variable = self.environment.iter().find(|(name, _)| name == wanted);
        variable.map(|(_, value)| value.as_str())
    }

    /// The name and file of each crate that it imports.
    pub fn imports(&self) -> impl Iterator<Item = (&str, &Path)> {
        let imports = self.values("--extern").filter_map(|import| import.split_once('='));
        imports.map(|(name, file)| (name, Path::new(file)))
    }

    pub fn uses_contracts(&self) -> bool {
        self.imports().any(|(_, file)| file.ends_with(CONTRACTS_LIBRARY))
    }

    /// Whether the crate lies in the workspace: cargo names its root by a relative path then.
    pub fn is_local(&self) -> bool {
        self.arguments.iter().any(|a| a.ends_with(".rs") && Path::new(a).is_relative())
    }

    pub fn metadata_size(&self) -> u64 {
        fs::metadata(&self.library).map_or(u64::MAX, |metadata| metadata.len())
    }

    /// Prints the crate, unless that was done since cargo last compiled it.
    pub fn dump(&self, toolchain: &Toolchain, role: Role) -> Result<Dump, Error> {
        let is_own = |name: &&String| OWN_VARIABLES.contains(&name.as_str());
        if let Some(name) = self.read.iter().find(is_own) {
            return Err(Error::Tool {
                task: format!("compile `{}` as cargo does", self.crate_name()),
                output: format!("it reads `{name}` at compile time, which rustydl sets itself"),
            });
        }
        let compiled = ["command", "rmeta"].map(|kind| stamp(&self.library.with_extension(kind)));
        let key = entry_name("trees", (compiled, CONDENSER, THIR_FLAGS, HIR_FLAGS));
        let saved = self.library.with_extension("trees");
        let recalled = fs::read_to_string(&saved).ok().and_then(|text| {
            let (thir, hir) = text.strip_prefix(&key)?.split_once('\0')?;
            Some((thir.to_owned(), hir.to_owned()))
        });
        let (thir, hir) = match recalled {
            Some(trees) => trees,
            None => {
                let (thir, hir) = trees(|| self.command(toolchain))?;
                // Losing the copy costs only time.
                let _ = write_whole(&saved, &format!("{key}{thir}\0{hir}"));
                (thir, hir)
            }
        };
        let externs = self.imports().map(|(name, _)| name.to_owned()).collect();
        let (name, root) = (self.crate_name().to_owned(), self.directory.clone());
        let version = self.variable("CARGO_PKG_VERSION").map(String::from);
        Ok(Dump { role, name, version, thir, hir, root, externs })
    }

    pub fn command(&self, toolchain: &Toolchain) -> Command {
        let is_output = |a: &&String| OUTPUT_OPTIONS.iter().any(|option| a.starts_with(option));
        let mut command = toolchain.rustc();
        self.read.iter().for_each(|name| _ = command.env_remove(name));
        command.current_dir(&self.directory).envs(self.environment.iter().cloned());
        command.args(self.arguments.iter().filter(|argument| !is_output(argument)));
        command
    }

    pub fn into_command(self, program: &std::ffi::OsStr) -> crate::CrateCommand {
        let unset = self.read.into_iter().map(|name| (name.into(), None));
        let set =
            self.environment.into_iter().map(|(name, value)| (name.into(), Some(value.into())));
        crate::CrateCommand {
            program: program.into(),
            directory: self.directory,
            environment: unset.chain(set).collect(),
            arguments: self.arguments,
            metadata: Some(self.library),
        }
    }

    fn values<'a>(&'a self, option: &'static str) -> impl Iterator<Item = &'a str> {
        let value =
            move |(at, argument): (usize, &'a String)| match argument.strip_prefix(option)? {
                "" => self.arguments.get(at + 1).map(String::as_str),
                joined => joined.strip_prefix('='),
            };
        self.arguments.iter().enumerate().filter_map(value)
    }
}
