//! Packages and workspaces. `cargo check` builds them in a target directory of our own, through a
//! wrapper that records each compiler command; the commands are then repeated to print the crates.

mod check;
mod record;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::{Compilation, Dump, Error, Invocation, Options, Prebuilt, Role, Toolchain};
use check::Workspace;
use record::Record;

/// A dependency without contracts is printed only if its metadata has at most this many bytes.
/// Calls into a larger one need an external specification.
const LARGEST_PLAIN_DEPENDENCY: u64 = 1 << 20;

/// A package or workspace, and cargo's options for it.
#[derive(Clone, Debug, Default)]
pub struct Package {
    pub directory: PathBuf,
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

pub(super) fn compile(
    package: &Package,
    options: &Options,
    prebuilt: Prebuilt,
) -> Result<Vec<Compilation>, Error> {
    let unreadable = |cause| Error::Input { path: package.directory.clone(), cause };
    fs::read_dir(&package.directory).map_err(unreadable)?;
    let host = Toolchain::find_with(&package.directory, prebuilt)?;
    let workspace = Workspace::open(&host, package, options)?;
    let mut toolchain = host.for_target(package.target.as_deref())?;
    let mut selected = workspace.check(&toolchain)?;
    // Cargo's configuration can choose a target too, which shows only in its commands.
    if let Some(target) = selected.first().and_then(Record::target)
        && package.target.as_deref() != Some(target)
    {
        toolchain = host.for_target(Some(target))?;
        selected = workspace.check(&toolchain)?;
    }
    let own = toolchain.own_crates()?;
    let compilation = |record: &Record| {
        let user = record.dump(&toolchain, Role::User)?;
        let mut crates = own.clone();
        crates.extend(dependencies(&toolchain, record, &user));
        crates.push(user);
        let invocation =
            Invocation::of(record.command(&toolchain).args(toolchain.contracts_args()?));
        Ok(Compilation { crates, pointer_bits: toolchain.pointer_bits(), invocation })
    };
    selected.iter().map(compilation).collect()
}

/// The crates that `user` refers to, directly or through one of them, each after those it uses.
/// One that cannot be printed is left out, which makes its callers `unsupported`.
fn dependencies(toolchain: &Toolchain, record: &Record, user: &Dump) -> Vec<Dump> {
    let mut linked = Vec::new();
    collect_linked(record, &mut BTreeSet::new(), &mut linked);
    let mut dumps: Vec<Dump> = Vec::new();
    for dependency in linked.iter().rev() {
        let affordable = dependency.is_local()
            || dependency.uses_contracts()
            || dependency.metadata_size() <= LARGEST_PLAIN_DEPENDENCY;
        let mark = format!("{}[", dependency.crate_name());
        let mentions = |dump: &Dump| {
            let holds = |text: &str| memchr::memmem::find(text.as_bytes(), mark.as_bytes());
            holds(&dump.thir).or_else(|| holds(&dump.hir)).is_some()
        };
        // External specifications apply without being mentioned.
        if dependency.uses_contracts()
            || affordable && (mentions(user) || dumps.iter().any(mentions))
        {
            dumps.extend(dependency.dump(toolchain, Role::Dependency).ok());
        }
    }
    dumps.reverse();
    dumps
}

fn collect_linked(record: &Record, seen: &mut BTreeSet<PathBuf>, linked: &mut Vec<Record>) {
    for (_, library) in record.imports() {
        if is_metadata(library)
            && seen.insert(library.to_owned())
            && let Ok(dependency) = Record::of(library)
        {
            collect_linked(&dependency, seen, linked);
            linked.push(dependency);
        }
    }
}

/// Macros and what build scripts use are compiled in full; the program's own crates are not.
fn is_metadata(library: &Path) -> bool {
    library.extension().is_some_and(|extension| extension == "rmeta")
}
