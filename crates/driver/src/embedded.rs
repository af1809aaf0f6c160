//! Our own crates, compiled once for each toolchain: the contracts, and the models of `std`.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use super::cache::{Cache, entry_name, unusable, write_files};
use super::dump::{SEMANTICS, Trees};
use super::stored::{Store, abridge, outline_of_item};
use super::toolchain::succeed;
use super::{Dump, Error, Invocation, Role, Toolchain};

struct Sources {
    hash: u64,
    /// Paths, which start with the crate's folder, and contents.
    files: &'static [(&'static str, &'static str)],
}

include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

const MACROS_CRATE: &str = "rustydl_contracts_macros";
pub(crate) const CONTRACTS_LIBRARY: &str = "librustydl_contracts.rlib";
pub(crate) const CONTRACTS_NAMES: [&str; 3] =
    ["rustydl_contracts", "rml_contracts", "prusti_contracts"];
const STORE: &str = "definitions";
/// The role, name and folder of each crate that is printed.
const PRINTED: [(Role, &str, &str); 2] = [
    (Role::Contracts, "rustydl_contracts", "contracts"),
    (Role::Models, "rustydl_models", "models"),
];

/// Fills a cache at `folder` for the current compiler, and lists its files for a [`Prebuilt`].
///
/// [`Prebuilt`]: super::Prebuilt
pub fn prebuild(folder: &Path) -> Result<Vec<(String, PathBuf)>, Error> {
    let toolchain = Toolchain::in_cache(folder, Cache::at(folder)?)?;
    toolchain.own_crates()?;
    toolchain.cache.files().map_err(unusable(folder))
}

impl Toolchain {
    /// The arguments that let a plain `rustc` import the contracts crate by any of its names.
    pub fn contracts_args(&self) -> Result<Vec<OsString>, Error> {
        let folder = self.contracts_folder()?;
        let library = folder.join(CONTRACTS_LIBRARY);
        let externs = CONTRACTS_NAMES.map(|name| joined(format!("--extern={name}="), &library));
        Ok(externs.into_iter().chain([joined("-Ldependency=", &folder)]).collect())
    }

    pub(crate) fn contracts_library(&self) -> Result<PathBuf, Error> {
        Ok(self.contracts_folder()?.join(CONTRACTS_LIBRARY))
    }

    /// The program through which cargo runs rustc. Other wrappers know a compiler by its name.
    pub(crate) fn wrapper(&self) -> Result<PathBuf, Error> {
        let program = format!("rustc{EXE_SUFFIX}");
        let name = entry_name("wrapper", (self.identity(), WRAPPER.hash));
        let folder = self.cache.folder(&name, &[&program], |staging, _| {
            write_files(staging, WRAPPER.files)?;
            let mut command = self.rustc();
            command.current_dir(staging).args(["wrapper/main.rs", "-o", &program]);
            command.args(["--edition=2024", "--cap-lints=allow", "-Cstrip=debuginfo"]);
            succeed(&mut command, "build the wrapper for cargo").map(drop)
        })?;
        Ok(folder.join(program))
    }

    fn contracts_folder(&self) -> Result<PathBuf, Error> {
        let name =
            entry_name("contracts", (self.identity(), self.target(), CONTRACTS.hash, MACROS.hash));
        let expected = [CONTRACTS_LIBRARY, &macros_library()];
        let build = |staging: &Path, target: &Path| self.build_contracts(staging, target);
        self.cache.folder(&name, &expected, build)
    }

    fn build_contracts(&self, staging: &Path, target: &Path) -> Result<(), Error> {
        write_files(staging, MACROS.files)?;
        write_files(staging, CONTRACTS.files)?;
        // Messages that quote these sources must find them after the rename.
        let mut remap = joined("--remap-path-prefix=", staging);
        remap.push(joined("=", target));
        let build = |mut command: Command, root: &str, arguments: &[&str]| {
            command.current_dir(staging).arg(staging.join(root)).arg(&remap).args(arguments);
            command.args(["--edition=2024", "--cap-lints=allow"]);
            succeed(&mut command, "build the contracts crate").map(drop)
        };
        let kind = [
            "--crate-type=proc-macro",
            "--extern=proc_macro",
            "-Cstrip=debuginfo",
            "-Copt-level=1",
        ];
        build(
            self.rustc(),
            "macros/lib.rs",
            &[&kind[..], &["--crate-name", MACROS_CRATE, "--cfg=rustydl_verifying"]].concat(),
        )?;
        let import = format!("--extern={MACROS_CRATE}={}", macros_library());
        build(
            self.rustc_for_target(),
            "contracts/lib.rs",
            &["--crate-type=lib", "--crate-name=rustydl_contracts", &import],
        )
    }

    /// The contracts crate and the crate that models `std`.
    pub(crate) fn own_crates(&self) -> Result<Vec<Dump>, Error> {
        let sources = (CONTRACTS.hash, MACROS.hash, MODELS.hash, DRIVER_HASH);
        let name = entry_name("trees", (self.identity(), self.target(), sources));
        let files = ["contracts.thir", "contracts.hir", "models.thir", "models.hir", STORE];
        let root = self.cache.folder(&name, &files, |staging, _| self.print_own(staging))?;
        let read = |file| fs::read_to_string(root.join(file)).map_err(unusable(&root));
        let store = Arc::new(Store::open(&root.join(STORE)).map_err(unusable(&root))?);
        let load = |(role, name, folder): (Role, &str, &str)| {
            let import = if role == Role::Models { CONTRACTS_NAMES[0] } else { MACROS_CRATE };
            let (thir, hir) = (read(format!("{folder}.thir"))?, read(format!("{folder}.hir"))?);
            let (name, externs) = (name.into(), vec![import.into()]);
            Ok(Dump {
                role,
                name,
                version: None,
                thir,
                hir,
                store: Some(Arc::clone(&store)),
                root: root.clone(),
                externs,
                is_renumbered: false,
            })
        };
        PRINTED.into_iter().map(load).collect()
    }

    fn print_own(&self, staging: &Path) -> Result<(), Error> {
        write_files(staging, CONTRACTS.files)?;
        write_files(staging, MODELS.files)?;
        let macros = self.contracts_folder()?.join(macros_library());
        let mut store = String::new();
        for (role, name, folder) in PRINTED {
            let imports = match role {
                Role::Models => self.contracts_args()?,
                _ => vec![joined(format!("--extern={MACROS_CRATE}="), &macros)],
            };
            let mut command = self.rustc_for_target();
            command.current_dir(staging).args(SEMANTICS).args(&imports);
            command.args(["--edition=2024", "--crate-type=lib", "--crate-name", name]);
            let printed =
                Trees::print_without_copy(&Invocation::of(command.arg(format!("{folder}/lib.rs"))));
            let Trees { thir, hir, .. } = printed.map_err(|error| Error::Tool {
                task: format!("compile `{name}` with {}", self.version()),
                output: error.to_string(),
            })?;
            let thir = abridge(&thir, |_| String::new(), &mut store);
            let hir = abridge(&hir, outline_of_item, &mut store);
            for (extension, text) in [("thir", thir), ("hir", hir)] {
                let file = staging.join(folder).with_extension(extension);
                fs::write(file, text).map_err(unusable(staging))?;
            }
        }
        fs::write(staging.join(STORE), store).map_err(unusable(staging))
    }
}

fn macros_library() -> String {
    format!("{DLL_PREFIX}{MACROS_CRATE}{DLL_SUFFIX}")
}

fn joined(prefix: impl Into<OsString>, path: &Path) -> OsString {
    let mut argument = prefix.into();
    argument.push(path);
    argument
}
