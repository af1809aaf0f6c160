//! The calls of cargo.

use std::env::consts::EXE_SUFFIX;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;
use std::{env, fs};

use cargo_metadata::{Artifact, Message, MetadataCommand, PackageId, Target};
use serde::Deserialize;

use super::config::Programs;
use super::record::{RUN_VARIABLE, Record};
use super::stale::remove_stale_outputs;
use super::{Package, is_metadata};
use crate::cache::{entry_name, variable};
use crate::dump::SEMANTICS;
use crate::embedded::CONTRACTS_NAMES;
use crate::toolchain::{complaint, run, stamp, text};
use crate::{Error, Options, Prebuilt, Toolchain};

pub(super) struct Workspace<'a> {
    pub host: Toolchain,
    cargo: Cargo<'a>,
    programs: Programs,
    /// `rustydl` in the user's target directory.
    builds: PathBuf,
    /// Cargo takes the outputs of another checkout for this one's, if they share a target directory.
    root: PathBuf,
    /// Keeps another run from rebuilding what this one is printing.
    _lock: fs::File,
}

/// What `--unit-graph` prints. It is unstable, so `cargo_metadata` has no type for it.
#[derive(Deserialize)]
struct UnitGraph {
    units: Vec<Unit>,
    roots: Vec<usize>,
}

/// A library or binary as cargo plans to compile it.
#[derive(Clone, Deserialize)]
pub(super) struct Unit {
    pkg_id: PackageId,
    target: Target,
    features: Vec<String>,
    platform: Option<String>,
}

impl Unit {
    /// `None` for the host.
    pub fn target(&self) -> Option<&str> {
        self.platform.as_deref()
    }

    fn is(&self, artifact: &Artifact, record: &Record) -> bool {
        self.pkg_id == artifact.package_id
            && self.features == artifact.features
            && (&self.target.name, &self.target.kind)
                == (&artifact.target.name, &artifact.target.kind)
            && self.target() == record.target()
    }
}

impl<'a> Workspace<'a> {
    pub fn open(
        package: &'a Package,
        options: &'a Options,
        prebuilt: Prebuilt,
    ) -> Result<Self, Error> {
        let directory = package.working_directory();
        let mut host = Toolchain::find_with(directory, prebuilt)?;
        let cargo = Cargo::beside(&host, package, options);
        let programs = Programs::of(cargo.bare("config"), directory);
        if let Some(rustc) = &programs.rustc {
            host = host.with_compiler(rustc, directory)?;
        }
        let mut command = cargo.command("metadata", &host)?;
        let printed = answer(command.args(["--no-deps", "--format-version=1"]))?;
        let metadata = MetadataCommand::parse(printed).map_err(unreadable("metadata"))?;
        let builds = metadata.target_directory.as_std_path().join("rustydl");
        let lock = fs::create_dir_all(&builds).and_then(|()| fs::File::create(builds.join("lock")));
        let lock = lock.map_err(|cause| Error::Output { path: builds.clone(), cause })?;
        // Where the file system has no locks, cargo does without them too.
        let _ = lock.lock();
        let root = metadata.workspace_root.into_std_path_buf();
        let root = root.canonicalize().unwrap_or(root);
        Ok(Workspace { host, cargo, programs, builds, root, _lock: lock })
    }

    /// Cargo alone knows what its package specs, patterns and configuration select.
    pub fn roots(&self) -> Result<Vec<Unit>, Error> {
        let mut command = self.check_command(&self.builds)?;
        command.args(["--unit-graph", "-Zunstable-options"]).env("RUSTC_BOOTSTRAP", "1");
        let graph: UnitGraph =
            serde_json::from_str(&answer(&mut command)?).map_err(unreadable("unit graph"))?;
        let root = |&index: &usize| graph.units.get(index).cloned().ok_or("a root is missing");
        graph.roots.iter().map(root).collect::<Result<_, _>>().map_err(unreadable("unit graph"))
    }

    /// Checks the roots and returns their commands. There is a toolchain for each of their targets.
    pub fn check(&self, roots: &[Unit], toolchains: &[Toolchain]) -> Result<Vec<Record>, Error> {
        let mut command = self.wrapped_check(toolchains)?;
        command.arg("--message-format=json-render-diagnostics");
        let (mut selected, mut missing) = (Vec::new(), Vec::from_iter(roots));
        for message in Message::parse_stream(answer(&mut command)?.as_bytes()) {
            let Ok(Message::CompilerArtifact(artifact)) = message else { continue };
            let Some(library) = artifact.filenames.first().map(|file| file.as_std_path()) else {
                continue;
            };
            if !is_metadata(library) {
                continue;
            }
            let record = Record::of(library)?;
            missing.retain(|root| !root.is(&artifact, &record));
            if roots.iter().any(|root| root.is(&artifact, &record)) {
                let is_binary = artifact.target.is_bin();
                let order = (record.package().map(String::from), is_binary, library.to_owned());
                selected.push((order, record));
            }
        }
        if let Some(root) = missing.first() {
            let task = format!("find how cargo compiles {:?}", root.target.name);
            return Err(Error::Tool { task, output: "`cargo check` did not report it".into() });
        }
        selected.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(selected.into_iter().map(|(_, record)| record).collect())
    }

    fn check_command(&self, directory: &Path) -> Result<Command, Error> {
        let mut command = self.cargo.command("check", &self.host)?;
        select(&mut command, self.cargo.package);
        command.env("CARGO_TARGET_DIR", directory).env("CARGO_BUILD_BUILD_DIR", directory);
        if self.cargo.options.progress {
            command.stderr(Stdio::inherit());
        } else {
            command.arg("--quiet");
        }
        Ok(command)
    }

    /// `embedded/wrapper` takes the compiler's place, behind the user's own wrappers, so that it
    /// sees all that they add. It reads these variables.
    fn wrapped_check(&self, toolchains: &[Toolchain]) -> Result<Command, Error> {
        let wrapper = self.host.wrapper()?;
        let (mut libraries, mut stamps) = (String::new(), Vec::new());
        for toolchain in toolchains {
            let (target, library) = (toolchain.target(), toolchain.contracts_library()?);
            libraries += &format!("{}\n{}\n", target.unwrap_or_default(), library.display());
            stamps.push(stamp(&library));
        }
        // Cargo cannot see what the wrappers change, so each version gets its own directory.
        let identity = (&wrapper, &libraries, stamps, self.programs.identity(), &self.root);
        let name = entry_name("build", identity);
        let directory = self.builds.join(name);
        remove_stale_outputs(&directory)?;
        let mut command = self.check_command(&directory)?;
        command.env("RUSTC", wrapper);
        // Compiler caches tell runs apart by cargo's variables, and a hit would leave no record.
        command.env(RUN_VARIABLE, entry_name("run", SystemTime::now()));
        command.env("RUSTYDL_RUSTC", self.host.rustc().get_program());
        command.env("RUSTYDL_CONTRACTS", libraries);
        command.env("RUSTYDL_CONTRACTS_NAMES", CONTRACTS_NAMES.join(" "));
        command.env("RUSTYDL_SEMANTICS", SEMANTICS.join(" "));
        for (name, value) in env::vars_os() {
            command.env(format!("RUSTYDL_INHERITED_{}", name.display()), value);
        }
        Ok(command)
    }
}

struct Cargo<'a> {
    program: PathBuf,
    package: &'a Package,
    options: &'a Options,
}

impl<'a> Cargo<'a> {
    fn beside(toolchain: &Toolchain, package: &'a Package, options: &'a Options) -> Self {
        let rustc = PathBuf::from(toolchain.rustc().get_program());
        let beside = Some(rustc.with_file_name(format!("cargo{EXE_SUFFIX}")));
        let program = beside.filter(|it| it.is_file()).or_else(|| variable("CARGO"));
        Cargo { program: program.unwrap_or_else(|| "cargo".into()), package, options }
    }

    fn bare(&self, subcommand: &str) -> Command {
        let mut command = Command::new(&self.program);
        command.current_dir(self.package.working_directory()).arg(subcommand);
        command
    }

    fn command(&self, subcommand: &str, host: &Toolchain) -> Result<Command, Error> {
        let mut command = self.bare(subcommand);
        command.env("RUSTC", host.rustc().get_program()).env_remove("CARGO_PRIMARY_PACKAGE");
        command.args(&self.package.cargo_flags);
        command.arg(if self.options.color { "--color=always" } else { "--color=never" });
        if self.package.called_from.is_some() {
            let path = self.package.directory.join("Cargo.toml");
            let manifest = std::path::absolute(&path).map_err(|cause| Error::Input { path, cause });
            command.arg("--manifest-path").arg(manifest?);
        }
        Ok(command)
    }
}

fn select(command: &mut Command, package: &Package) {
    let switches = [
        ("--workspace", package.workspace),
        ("--all-features", package.all_features),
        ("--no-default-features", package.no_default_features),
        ("--lib", package.lib),
    ];
    command.args(switches.iter().filter(|(_, on)| *on).map(|(switch, _)| switch));
    let lists = [
        ("--package", &package.packages[..]),
        ("--features", &package.features),
        ("--bin", &package.bins),
        ("--target", package.target.as_slice()),
    ];
    for (option, values) in lists {
        command.args(values.iter().map(|value| format!("{option}={value}")));
    }
}

fn unreadable<E: Display>(what: &str) -> impl Fn(E) -> Error {
    move |error| Error::Tool { task: format!("read cargo's {what}"), output: error.to_string() }
}

fn answer(command: &mut Command) -> Result<String, Error> {
    let output = run(command)?;
    if output.status.success() {
        Ok(text(output.stdout))
    } else if output.stderr.is_empty() {
        Err(Error::Compile("error: `cargo check` failed".into()))
    } else {
        Err(Error::Compile(complaint(&output)))
    }
}
