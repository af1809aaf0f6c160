//! Embeds the sources of the crates that the driver compiles with the user's toolchain.
//!
//! `embedded/` holds links to them. `cargo package` replaces each link by a copy, so this crate
//! also builds away from the workspace.

use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let directory = |name| PathBuf::from(env::var_os(name).expect("cargo sets it"));
    let root = directory("CARGO_MANIFEST_DIR").join("embedded");
    let mut code = String::new();
    for name in ["contracts", "macros", "models", "wrapper"] {
        let mut hasher = DefaultHasher::new();
        let mut entries = String::new();
        for file in sources(&root, name)? {
            let path = root.join(&file);
            (&file, fs::read(&path)?).hash(&mut hasher);
            write!(entries, "({file:?}, include_str!({path:?})),").expect("a string accepts text");
        }
        let (constant, hash) = (name.to_uppercase(), hasher.finish());
        code += &format!(
            "const {constant}: Sources = Sources {{ hash: {hash}, files: &[{entries}] }};\n"
        );
    }
    let (package, mut hasher) = (directory("CARGO_MANIFEST_DIR"), DefaultHasher::new());
    for file in sources(&package, "src")? {
        fs::read(package.join(file))?.hash(&mut hasher);
    }
    code += "/// Saved trees go stale when the code that made them changes.\n";
    code += &format!("pub(crate) const DRIVER_HASH: u64 = {};\n", hasher.finish());
    fs::write(directory("OUT_DIR").join("embedded.rs"), code)
}

/// The files under `folder`, named relative to `root`.
fn sources(root: &Path, folder: &str) -> io::Result<Vec<String>> {
    let mut files = Vec::new();
    println!("cargo::rerun-if-changed={}", root.join(folder).display());
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = format!("{folder}/{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            files.extend(sources(root, &name)?);
        } else if name.ends_with(".rs") || name.ends_with(".md") {
            files.push(name);
        }
    }
    files.sort();
    Ok(files)
}
