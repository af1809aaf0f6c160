//! The programs that cargo runs to compile a crate.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::cache::variable;
use crate::toolchain::{locate, stamp, succeed};

pub(super) struct Programs {
    /// `None` is the `rustc` on the path.
    pub rustc: Option<PathBuf>,
    wrappers: [Option<PathBuf>; 2],
}

impl Programs {
    /// `cargo` is a call of `cargo config` in `directory`.
    pub fn of(mut cargo: Command, directory: &Path) -> Programs {
        cargo.args(["get", "build", "--show-origin", "-Zunstable-options"]);
        // It fails if nothing is set, and what else is wrong the next call of cargo reports.
        let listing = succeed(cargo.env("RUSTC_BOOTSTRAP", "1"), "").unwrap_or_default();
        let program = |key: &str| {
            let name = key.to_uppercase().replace('-', "_");
            match env::var_os(&name).or_else(|| env::var_os(format!("CARGO_BUILD_{name}"))) {
                Some(value) if value.is_empty() => None,
                Some(value) => Some(resolved(value.as_ref(), directory)),
                None => configured(&listing, key),
            }
        };
        let rustc = variable("RUSTC").or_else(|| program("rustc"));
        Programs { rustc, wrappers: ["rustc-wrapper", "rustc-workspace-wrapper"].map(program) }
    }

    /// Changes when one of the programs does. Cargo would not compile again for that.
    pub fn identity(&self) -> Vec<Option<(PathBuf, Option<String>)>> {
        let identify = |program: &Option<PathBuf>| {
            let found = locate(program.as_ref()?)?;
            let stamp = stamp(&found);
            Some((found, stamp))
        };
        self.wrappers.iter().chain([&self.rustc]).map(identify).collect()
    }
}

/// Reads `build.KEY = "PROGRAM" # FOLDER/.cargo/config.toml`.
fn configured(listing: &str, key: &str) -> Option<PathBuf> {
    let start = format!("build.{key} = ");
    let line = listing.lines().find_map(|line| line.strip_prefix(&start))?;
    let (program, rest) = match line.strip_prefix('\'') {
        Some(literal) => literal.split_once('\'').map(|(text, rest)| (text.to_owned(), rest))?,
        None => {
            let mut values = serde_json::Deserializer::from_str(line).into_iter::<String>();
            (values.next()?.ok()?, &line[values.byte_offset()..])
        }
    };
    let folder = Path::new(rest.strip_prefix(" # ")?).parent()?.parent()?;
    (!program.is_empty()).then(|| resolved(program.as_ref(), folder))
}

/// A bare name is looked up on the path.
fn resolved(program: &Path, folder: &Path) -> PathBuf {
    if program.components().count() > 1 { folder.join(program) } else { program.to_owned() }
}
