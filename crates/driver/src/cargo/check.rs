//! The calls of cargo.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use serde_json::Value;

use super::record::Record;
use super::{Package, is_metadata};
use crate::cache::{entry_name, variable};
use crate::dump::SEMANTICS;
use crate::embedded::CONTRACTS_NAMES;
use crate::toolchain::{complaint, run, stamp, text};
use crate::{Error, Options, Toolchain};

pub(super) struct Workspace<'a> {
    host: &'a Toolchain,
    package: &'a Package,
    options: &'a Options,
    /// The identifiers of the packages that are meant when `-p` names none.
    members: Vec<Value>,
    /// `rustydl` in the user's target directory.
    builds: PathBuf,
    /// Keeps another run from rebuilding what this one is printing.
    _lock: fs::File,
}

impl<'a> Workspace<'a> {
    pub fn open(
        host: &'a Toolchain,
        package: &'a Package,
        options: &'a Options,
    ) -> Result<Self, Error> {
        let mut command = cargo(host, package, options, "metadata");
        let printed = answer(command.args(["--no-deps", "--format-version=1"]))?;
        let metadata: Value = serde_json::from_str(&printed).unwrap_or_default();
        let key = if package.workspace { "workspace_members" } else { "workspace_default_members" };
        let (Some(target), Some(members)) =
            (metadata["target_directory"].as_str(), metadata[key].as_array())
        else {
            return Err(Error::Tool { task: "read cargo's metadata".into(), output: printed });
        };
        let builds = Path::new(target).join("rustydl");
        let lock = fs::create_dir_all(&builds).and_then(|()| fs::File::create(builds.join("lock")));
        let lock = lock.map_err(|cause| Error::Output { path: builds.clone(), cause })?;
        // Where the file system has no locks, cargo does without them too.
        let _ = lock.lock();
        Ok(Workspace { host, package, options, members: members.clone(), builds, _lock: lock })
    }

    /// Checks the selected libraries and binaries and returns their commands.
    pub fn check(&self, toolchain: &Toolchain) -> Result<Vec<Record>, Error> {
        let mut command = cargo(self.host, self.package, self.options, "check");
        command.arg("--message-format=json-render-diagnostics");
        select(&mut command, self.package);
        self.wrap(&mut command, toolchain)?;
        if self.options.progress {
            command.stderr(Stdio::inherit());
        } else {
            command.arg("--quiet");
        }
        let mut selected = Vec::new();
        for line in answer(&mut command)?.lines() {
            let message: Value = serde_json::from_str(line).unwrap_or_default();
            let Some(library) = message["filenames"][0].as_str().map(Path::new) else { continue };
            if !is_metadata(library) {
                continue;
            }
            let record = Record::of(library)?;
            let (is_binary, name) = (message["target"]["kind"][0] == "bin", record.package());
            let named = |spec: &String| spec.split('@').next() == name;
            let wanted = match &self.package.packages[..] {
                specs if !specs.is_empty() && !self.package.workspace => specs.iter().any(named),
                _ => self.members.contains(&message["package_id"]),
            };
            if wanted && (is_binary || self.package.lib || self.package.bins.is_empty()) {
                selected.push(((name.map(String::from), is_binary, library.to_owned()), record));
            }
        }
        selected.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(selected.into_iter().map(|(_, record)| record).collect())
    }

    /// Puts the wrapper in place; `embedded/wrapper` reads these variables.
    fn wrap(&self, command: &mut Command, toolchain: &Toolchain) -> Result<(), Error> {
        let wrapper = self.host.wrapper()?;
        let libraries = [self.host.contracts_library()?, toolchain.contracts_library()?];
        // Cargo cannot see what the wrapper swaps in, so each version gets its own directory.
        let stamps = libraries.each_ref().map(|library| stamp(library));
        let directory = self.builds.join(entry_name("build", (&wrapper, &libraries, stamps)));
        let inherited: Vec<_> = env::vars_os()
            .filter_map(|(name, _)| name.into_string().ok())
            .filter(|name| !is_set_by_cargo(name))
            .collect();
        command.env("CARGO_TARGET_DIR", &directory).env("CARGO_BUILD_BUILD_DIR", &directory);
        command.env("CARGO_INCREMENTAL", "0");
        command.env("RUSTC_WRAPPER", wrapper).env("RUSTC_WORKSPACE_WRAPPER", "");
        command.env("RUSTYDL_HOST_CONTRACTS", &libraries[0]);
        command.env("RUSTYDL_TARGET_CONTRACTS", &libraries[1]);
        command.env("RUSTYDL_TARGET", toolchain.target().unwrap_or_default());
        command.env("RUSTYDL_CONTRACTS_NAMES", CONTRACTS_NAMES.join(" "));
        command.env("RUSTYDL_SEMANTICS", SEMANTICS.join(" "));
        command.env("RUSTYDL_INHERITED", inherited.join("="));
        Ok(())
    }
}

/// Whether cargo gives rustc a value of its own for the variable, even if it inherits one.
fn is_set_by_cargo(name: &str) -> bool {
    ["CARGO_PKG_", "CARGO_MANIFEST_", "CARGO_CRATE_", "CARGO_BIN_", "OUT_DIR"]
        .iter()
        .any(|prefix| name.starts_with(prefix))
}

fn cargo(host: &Toolchain, package: &Package, options: &Options, subcommand: &str) -> Command {
    let rustc = PathBuf::from(host.rustc().get_program());
    let beside = Some(rustc.with_file_name(format!("cargo{EXE_SUFFIX}"))).filter(|p| p.is_file());
    let program = beside.or_else(|| variable("CARGO")).unwrap_or_else(|| "cargo".into());
    let mut command = Command::new(program);
    command.current_dir(&package.directory).env("RUSTC", rustc);
    command.env_remove("CARGO_PRIMARY_PACKAGE");
    command.arg(subcommand).args(&package.cargo_flags);
    command.arg(if options.color { "--color=always" } else { "--color=never" });
    command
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
