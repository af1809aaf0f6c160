//! A single file as a crate.

use std::path::{Path, PathBuf};
use std::{fs, io, thread};

use crate::copy::Sources;
use crate::dump::{SEMANTICS, Trees};
use crate::embedded::CONTRACTS_NAMES;
use crate::{Compilation, Dump, Error, Invocation, Options, Role, Toolchain};

/// Names by which paths in the trees are recognised, and which a user's file must not take.
const RESERVED_NAMES: &[&str] = &[
    "alloc",
    "core",
    "std",
    "prusti_contracts",
    "rml_contracts",
    "rustydl_contracts",
    "rustydl_contracts_macros",
    "rustydl_models",
];

impl Toolchain {
    /// Compiles the file at `path`, taken relative to `root`.
    pub(crate) fn compile_file(
        &self,
        root: &Path,
        path: &Path,
        options: &Options,
    ) -> Result<Compilation, Error> {
        let unreadable = |cause| Error::Input { path: path.to_owned(), cause };
        if fs::metadata(root.join(path)).map_err(unreadable)?.is_dir() {
            return Err(unreadable(io::ErrorKind::IsADirectory.into()));
        }
        let (name, path) = (crate_name(path), not_an_option(path));
        let mut command = self.rustc();
        command.current_dir(root).args(["--crate-type=lib", "--crate-name", &name]);
        command.args(["--edition", options.edition.as_deref().unwrap_or("2021")]);
        command.arg(if options.color { "--color=always" } else { "--color=never" });
        let invocation =
            Invocation::of(command.args(SEMANTICS).args(self.contracts_args()?).arg(&path));
        let print =
            || Trees::print(&invocation, || Sources::from_root(&invocation, path.to_str()?));
        let (user, own) = side_by_side(print, || self.own_crates());
        let (Trees { thir, hir, is_renumbered }, mut crates) = (user?, own?);
        let (root, externs) = (root.to_owned(), CONTRACTS_NAMES.map(String::from).into());
        crates.push(Dump {
            role: Role::User,
            name,
            version: None,
            thir,
            hir,
            store: None,
            root,
            externs,
            is_renumbered,
        });
        Ok(Compilation { crates, pointer_bits: self.pointer_bits(), invocation })
    }
}

fn side_by_side<A, B: Send>(
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    thread::scope(|scope| {
        let second = scope.spawn(second);
        (first(), second.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// rustc takes `-x.rs` for an option and `@x.rs` for a file of options.
fn not_an_option(path: &Path) -> PathBuf {
    match path.as_os_str().as_encoded_bytes() {
        [b'-' | b'@', ..] => Path::new(".").join(path),
        _ => path.to_owned(),
    }
}

fn crate_name(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let usable = name.starts_with(|c: char| c.is_ascii_alphabetic());
    if usable && !RESERVED_NAMES.contains(&name.as_str()) { name } else { format!("file_{name}") }
}

#[cfg(test)]
mod tests {
    use super::super::{Input, compile};
    use super::*;

    fn dump(name: &str, source: &str) -> Result<Dump, Error> {
        let input = Input::Text { name: name.into(), source: source.into() };
        Ok(compile(&input, &Options::default(), &[])?.remove(0).crates.pop().unwrap())
    }

    #[test]
    fn features_lints_and_odd_names_do_not_stop_it() {
        let source = "\u{feff}#![feature(never_type)]\r\n#![deny(warnings)]\r\n\
                      #[cfg(debug_assertions)] fn größe() -> u8 { 255 + 1 }";
        let dump = dump("1 ä.b.rs", source).unwrap();
        assert!(dump.thir.contains("größe") && dump.hir.contains("größe"));
    }

    #[test]
    fn the_contracts_crate_has_three_names() {
        let source = "extern crate prusti_contracts; use rml_contracts as _; \
                      use rustydl_contracts::*; #[requires(x > 0)] pub fn f(x: u8) {}";
        assert_eq!(dump("core.rs", source).unwrap().name, "file_core");
    }

    #[test]
    fn borrow_errors_come_in_the_compilers_words() {
        let error = dump("a.rs", "fn f() { let x = 1; x = 2; }").unwrap_err().to_string();
        assert!(error.starts_with("error[E0384]") && error.contains("a.rs:1:21"), "{error}");
    }
}
