//! A compiler command that cargo ran, as `embedded/wrapper` wrote it down.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::saved::{self, Saved};
use crate::cache::entry_name;
use crate::copy::{COPY_VARIABLE, File, LARGEST_PART, Sources};
use crate::dump::Trees;
use crate::embedded::{CONTRACTS_LIBRARY, DRIVER_HASH};
use crate::source_files::{digest, digest_of_file};
use crate::toolchain::stamp;
use crate::{Dump, Error, Invocation, Role, Toolchain};

/// Options that make the compiler write files or JSON.
const OUTPUT_OPTIONS: [&str; 3] = ["--emit=", "--error-format=", "--json="];

/// Variables that have other values here than in `cargo build`.
const OWN_VARIABLES: [&str; 6] = [
    "RUSTC",
    "RUSTC_BOOTSTRAP",
    "RUSTC_ICE",
    "CARGO_BUILD_BUILD_DIR",
    "CARGO_TARGET_DIR",
    COPY_VARIABLE,
];

/// Has another value in each run.
pub(super) const RUN_VARIABLE: &str = "CARGO_RUSTYDL_RUN";

pub(super) struct Record {
    /// The metadata that the command wrote.
    library: PathBuf,
    directory: PathBuf,
    environment: Vec<(String, String)>,
    /// The variables that the crate asks for, as with `env!`.
    read: Vec<String>,
    arguments: Vec<String>,
    /// The root first.
    sources: Vec<Source>,
}

/// A file as it was when the command ran.
struct Source {
    name: String,
    digest: String,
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
        let sources = fields('s').filter_map(|source| source.split_once(' '));
        Ok(Record {
            library: library.to_owned(),
            directory: fields('d').collect(),
            environment: variables.map(|(name, value)| (name.into(), value.into())).collect(),
            read: fields('r').map(String::from).collect(),
            arguments: fields('a').map(String::from).collect(),
            sources: sources
                .map(|(digest, name)| Source { name: name.into(), digest: digest.into() })
                .collect(),
        })
    }

    pub fn arguments(&self) -> &[String] {
        &self.arguments
    }

    pub fn source_paths(&self) -> impl Iterator<Item = PathBuf> {
        self.sources.iter().map(|source| self.directory.join(&source.name))
    }

    /// Whether its files hold what the command compiled.
    pub fn is_current(&self) -> bool {
        let is_same = |(path, source): (PathBuf, &Source)| {
            digest_of_file(&path).is_some_and(|it| it == source.digest)
        };
        !self.sources.is_empty() && self.source_paths().zip(&self.sources).all(is_same)
    }

    fn has_compiled(&self, files: &[File]) -> bool {
        files
            .iter()
            .map(|file| digest(&file.content))
            .eq(self.sources.iter().map(|it| it.digest.as_str()))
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
        let Trees { thir, hir, is_renumbered } = self.trees(toolchain)?;
        let externs = self.imports().map(|(name, _)| name.to_owned()).collect();
        let (name, root) = (self.crate_name().to_owned(), self.directory.clone());
        let version = self.variable("CARGO_PKG_VERSION").map(String::from);
        Ok(Dump { role, name, version, thir, hir, store: None, root, externs, is_renumbered })
    }

    fn trees(&self, toolchain: &Toolchain) -> Result<Trees, Error> {
        let build = build_of(&self.library);
        let (path, key) = (self.library.with_extension("trees"), self.all_but_sources());
        let earlier = match saved::read(&path, &key) {
            Some(saved) if saved.build == build => return Ok(saved.trees),
            earlier => earlier,
        };
        let invocation = Invocation::of(&self.command(toolchain));
        let names: Vec<String> = self.sources.iter().map(|source| source.name.clone()).collect();
        let sources = Sources::read(&invocation, &names).filter(|it| self.has_compiled(&it.files));
        let patched =
            earlier.zip(sources.as_ref()).and_then(|(it, now)| now.patched(&it.files, it.trees));
        let from_copies = patched.or_else(|| sources.as_ref()?.in_parts(LARGEST_PART));
        let trees =
            from_copies.map_or_else(|| Trees::print(&invocation, || sources.as_ref()), Ok)?;
        if !self.is_current() {
            return Ok(trees);
        }
        let files = sources.map_or(Vec::new(), |it| it.files);
        let saved = Saved { build, files, trees };
        // Losing the copy costs only time.
        let _ = saved::write(&path, &key, &saved);
        Ok(saved.trees)
    }

    /// Changes with all that decides the crate's trees, other than its own files.
    fn all_but_sources(&self) -> String {
        let imports: Vec<_> = self.imports().map(|(_, file)| build_of(file)).collect();
        let is_lasting = |(name, _): &&(String, String)| name != RUN_VARIABLE;
        let environment: BTreeSet<_> = self.environment.iter().filter(is_lasting).collect();
        let command = (&self.directory, environment, &self.read, &self.arguments);
        entry_name("trees", (command, imports, DRIVER_HASH))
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

    fn values(&self, option: &'static str) -> impl Iterator<Item = &str> {
        values(&self.arguments, option)
    }
}

/// Changes each time that cargo compiles `library`, since its record holds [`RUN_VARIABLE`].
fn build_of(library: &Path) -> String {
    entry_name("build", (fs::read(library.with_extension("command")).ok(), stamp(library)))
}

/// The values of an option: `--long value`, `--long=value`, `-S value` or `-Svalue`.
pub(super) fn values<'a>(
    arguments: &'a [String],
    option: &'static str,
) -> impl Iterator<Item = &'a str> {
    let value = move |(at, argument): (usize, &'a String)| match argument.strip_prefix(option)? {
        "" => arguments.get(at + 1).map(String::as_str),
        joined if option.starts_with("--") => joined.strip_prefix('='),
        joined => Some(joined),
    };
    arguments.iter().enumerate().filter_map(value)
}
