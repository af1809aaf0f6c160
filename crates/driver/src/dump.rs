//! The two compiler runs that print a crate.

use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use super::condense::{condense_hir, condense_thir};
use super::embedded::CONTRACTS_NAMES;
use super::toolchain::{complaint, not_started, text};
use super::{Compilation, Dump, Error, Invocation, Options, Role, Toolchain};

pub(crate) const THIR_FLAGS: &[&str] = &["-Zunpretty=thir-flat", "-Zverbose-internals"];
pub(crate) const HIR_FLAGS: &[&str] = &["-Zunpretty=hir-tree"];
/// A debug build's semantics. Lints are off: what `arithmetic_overflow` denies is ours to refute.
pub(crate) const SEMANTICS: &[&str] =
    &["-Cdebug-assertions=on", "-Coverflow-checks=on", "--cap-lints=allow"];
/// The time to print the items is cubic in the depth of an expression; that of the bodies is not.
/// The first may exceed this multiple of the second by `PATIENCE`.
const SLOWEST_RATIO: u32 = 30;
const PATIENCE: Duration = Duration::from_secs(15);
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
        let name = crate_name(path);
        let contracts = self.contracts_args()?;
        let compile = || {
            let mut command = self.rustc();
            command.current_dir(root).args(["--crate-type=lib", "--crate-name", &name]);
            command.args(["--edition", options.edition.as_deref().unwrap_or("2021")]);
            command.arg(if options.color { "--color=always" } else { "--color=never" });
            command.args(SEMANTICS).args(&contracts).arg(not_an_option(path));
            command
        };
        let (user, own) = side_by_side(|| trees(compile), || self.own_crates());
        let ((thir, hir), mut crates) = (user?, own?);
        let invocation = Invocation::of(&compile());
        let externs = CONTRACTS_NAMES.map(String::from).into();
        crates.push(Dump {
            role: Role::User,
            name,
            version: None,
            thir,
            hir,
            root: root.to_owned(),
            externs,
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

/// Prints the bodies and the items of the crate that `compile` compiles, side by side.
pub(crate) fn trees(compile: impl Fn() -> Command) -> Result<(String, String), Error> {
    let printer = |flags| {
        let mut command = compile();
        // `-Z` needs the first; the second keeps a crashing compiler from littering.
        command.args(flags).env("RUSTC_BOOTSTRAP", "1").env("RUSTC_ICE", "0");
        command
    };
    let start = Instant::now();
    let items = Background::start(&mut printer(HIR_FLAGS), condense_hir)?;
    let bodies = Background::start(&mut printer(THIR_FLAGS), condense_thir)?;
    let failed = |what: &str, output: &str| Error::Tool {
        task: format!("get the {what} of the crate from rustc"),
        output: output.into(),
    };
    // Only this run checks types and borrows, so its errors are the complete ones.
    let output = bodies.finish(Duration::MAX);
    let thir = printed(output.ok_or_else(|| failed("bodies", "its output broke off"))?)?;
    let output = items.finish(PATIENCE + start.elapsed() * SLOWEST_RATIO).ok_or_else(|| {
        failed("items", "it takes too long; is an expression nested hundreds of levels deep?")
    })?;
    Ok((thir, printed(output)?))
}

/// Condenses each definition as it arrives: the whole text of a large crate takes gigabytes.
fn condensed(stream: impl Read, condense: fn(&str) -> String) -> io::Result<Vec<u8>> {
    let mut stream = BufReader::with_capacity(1 << 16, stream);
    let (mut kept, mut pending) = (Vec::new(), Vec::new());
    loop {
        let line = pending.len();
        let has_ended = stream.read_until(b'\n', &mut pending)? == 0;
        if has_ended || pending[line..].starts_with(b"DefId(") {
            let next = pending.split_off(line);
            kept.extend(condense(&text(std::mem::replace(&mut pending, next))).into_bytes());
        }
        if has_ended {
            return Ok(kept);
        }
    }
}

/// A process whose output is being collected. Dropping it ends the process.
struct Background {
    child: Child,
    streams: [Receiver<Vec<u8>>; 2],
}

impl Background {
    fn start(command: &mut Command, condense: fn(&str) -> String) -> Result<Background, Error> {
        fn collect(
            stream: Option<impl Read + Send + 'static>,
            condense: fn(&str) -> String,
        ) -> Receiver<Vec<u8>> {
            let (sender, receiver) = mpsc::channel();
            thread::spawn(move || sender.send(condensed(stream?, condense).ok()?).ok());
            receiver
        }
        let child =
            command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = child.map_err(not_started(command))?;
        let streams =
            [collect(child.stdout.take(), condense), collect(child.stderr.take(), str::to_owned)];
        Ok(Background { child, streams })
    }

    /// `None` if the process does not end in time.
    fn finish(mut self, patience: Duration) -> Option<Output> {
        let stdout = self.streams[0].recv_timeout(patience).ok()?;
        let stderr = self.streams[1].recv().ok()?;
        Some(Output { status: self.child.wait().ok()?, stdout, stderr })
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub(crate) fn printed(output: Output) -> Result<String, Error> {
    match output.status.code() {
        Some(0) => Ok(text(output.stdout)),
        Some(1) => Err(Error::Compile(complaint(&output))),
        _ => {
            let mut output = complaint(&output);
            if output.contains("overflowed its stack") {
                output =
                    "it overflowed its stack; is something nested thousands of levels deep?".into();
            }
            Err(Error::Tool { task: "get an answer from rustc".into(), output })
        }
    }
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

    #[cfg(unix)]
    #[test]
    fn a_process_that_does_not_end_is_given_up() {
        let start = |script| {
            Background::start(Command::new("sh").args(["-c", script]), str::to_owned).unwrap()
        };
        assert!(start("exec sleep 1000").finish(Duration::ZERO).is_none());
        assert_eq!(start("echo done").finish(Duration::MAX).unwrap().stdout, b"done\n");
    }

    #[test]
    fn borrow_errors_come_in_the_compilers_words() {
        let error = dump("a.rs", "fn f() { let x = 1; x = 2; }").unwrap_err().to_string();
        assert!(error.starts_with("error[E0384]") && error.contains("a.rs:1:21"), "{error}");
    }
}
