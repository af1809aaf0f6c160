//! Packages and workspaces. `cargo check` builds them in a target directory of our own, through a
//! wrapper that records each compiler command; the commands are then repeated to print the crates.

mod check;
mod commands;
mod config;
mod linked;
mod needed;
mod record;
mod saved;
mod stale;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::{Path, PathBuf};

use super::{Compilation, Error, Invocation, Options, Prebuilt, Role};
use check::Workspace;
pub use commands::CrateCommand;
pub(crate) use linked::linked_sources;
use record::Record;

/// A package or workspace, and cargo's options for it.
#[derive(Clone, Debug, Default)]
pub struct Package {
    pub directory: PathBuf,
    /// The folder whose configuration and toolchain apply, if it is not `directory`.
    pub called_from: Option<PathBuf>,
    /// As `-p` names them; if empty, those that cargo picks in `directory`.
    pub packages: Vec<String>,
    pub workspace: bool,
    pub features: Vec<String>,
    pub all_features: bool,
    pub no_default_features: bool,
    pub lib: bool,
    pub bins: Vec<String>,
    pub target: Option<String>,
    /// Given to every call of cargo, such as `--offline`.
    pub cargo_flags: Vec<String>,
}

impl Package {
    fn working_directory(&self) -> &Path {
        self.called_from.as_ref().unwrap_or(&self.directory)
    }
}

pub(super) fn compile(
    package: &Package,
    options: &Options,
    prebuilt: Prebuilt,
) -> Result<Vec<Compilation>, Error> {
    let unreadable = |cause| Error::Input { path: package.directory.clone(), cause };
    fs::read_dir(&package.directory).map_err(unreadable)?;
    let workspace = Workspace::open(package, options, prebuilt)?;
    let roots = workspace.roots()?;
    // Macros are compiled for the host, whatever the targets are.
    let mut toolchains = vec![workspace.host.clone()];
    for root in &roots {
        if toolchains.iter().all(|known| known.target() != root.target()) {
            toolchains.push(workspace.host.for_target(root.target())?);
        }
    }
    let compilation = |record: &Record| {
        let toolchain = toolchains.iter().find(|it| it.target() == record.target());
        let toolchain = toolchain.expect("a root was matched by its target");
        let user = record.dump(toolchain, Role::User)?;
        let mut crates = toolchain.own_crates()?;
        crates.extend(needed::dependencies(toolchain, record, &user)?);
        crates.push(user);
        let invocation =
            Invocation::of(record.command(toolchain).args(toolchain.contracts_args()?));
        Ok(Compilation { crates, pointer_bits: toolchain.pointer_bits(), invocation })
    };
    workspace.check(&roots, &toolchains)?.iter().map(compilation).collect()
}

/// Macros and what build scripts use are compiled in full; the program's own crates are not.
fn is_metadata(library: &Path) -> bool {
    library.extension().is_some_and(|extension| extension == "rmeta")
}
