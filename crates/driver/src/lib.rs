//! Runs the user's compiler and hands back the text of its typed trees. Internal to rustydl, with
//! no stable API. Trusted.
//!
//! - The compiler has accepted the real source of every crate that is handed back.
//! - Text that is printed from a copy, or kept from an earlier run, is what the real source would
//!   give, up to the numbers in ids.
//! - No clock decides a result.
//! - It changes no file of the user's, and knows nothing of the logic.

mod cache;
mod cargo;
mod condense;
mod copy;
mod dump;
mod embedded;
mod error;
mod file;
mod invocation;
#[path = "../embedded/wrapper/source_files.rs"]
mod source_files;
mod stored;
mod toolchain;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use cache::{Cache, Prebuilt};
pub use cargo::{CrateCommand, Package};
pub use condense::SECTION;
pub use embedded::prebuild;
pub use error::Error;
pub use invocation::Invocation;
pub use stored::Store;
pub use toolchain::Toolchain;

/// What to compile.
#[derive(Clone, Debug)]
pub enum Input {
    /// A library's root file, which may import the contracts crate and needs no Cargo project.
    File(PathBuf),
    /// The text of such a file. Spans and errors call it `name`.
    Text {
        name: String,
        source: String,
    },
    Package(Package),
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The edition of a single file: 2021 unless given.
    pub edition: Option<String>,
    /// Whether compile errors carry terminal colours.
    pub color: bool,
    /// Whether cargo reports its progress, and errors, straight to the standard error stream.
    pub progress: bool,
    /// Contracts for the functions of the crate, kept apart from its source.
    pub side_file: Option<PathBuf>,
    /// Whether to assume that the impls behind generic parameters do not panic.
    pub trust_impls: bool,
}

/// One crate to verify, with the crates that it rests on.
#[derive(Clone, Debug)]
pub struct Compilation {
    /// Each crate comes after those that it uses; the user's is last. Their ids agree only in
    /// [`Compilation::into_crates`].
    pub crates: Vec<Dump>,
    /// The width of the target's `usize`.
    pub pointer_bits: u32,
    /// How the user's crate was compiled.
    pub invocation: Invocation,
}

/// One crate as the compiler prints it.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Dump {
    pub role: Role,
    pub name: String,
    /// That of its package.
    pub version: Option<String>,
    /// The typed bodies.
    pub thir: String,
    /// The items.
    pub hir: String,
    /// Where the whole text is, if `thir` and `hir` are abridged.
    pub store: Option<Arc<Store>>,
    /// What the file names in spans are relative to.
    pub root: PathBuf,
    /// The names under which it imports other crates.
    pub externs: Vec<String>,
    /// Whether the numbers in its ids are not those that the crates which use it were printed with.
    /// Only crates that have been through [`Compilation::into_crates`] are serialised.
    #[serde(skip)]
    is_renumbered: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Role {
    Contracts,
    Models,
    Dependency,
    User,
}

/// Compiles `input`, giving one compilation for each target in it.
pub fn compile(
    input: &Input,
    options: &Options,
    prebuilt: Prebuilt,
) -> Result<Vec<Compilation>, Error> {
    let here = std::env::current_dir().unwrap_or_else(|_| ".".into());
    let file = |root: &Path, path: &Path| {
        Toolchain::find_with(&here, prebuilt)?.compile_file(root, path, options)
    };
    match input {
        Input::File(path) => Ok(vec![file(&here, path)?]),
        Input::Package(package) => cargo::compile(package, options, prebuilt),
        Input::Text { name, source } => {
            let failed = cache::unusable(&std::env::temp_dir());
            let folder = tempfile::tempdir().map_err(&failed)?;
            let name = Path::new(name).file_name().map_or(Path::new("input.rs"), Path::new);
            fs::write(folder.path().join(name), source).map_err(&failed)?;
            Ok(vec![file(folder.path(), name)?])
        }
    }
}
