//! Finds the compiler. Asking rustup costs as much as compiling a small file, so its answer is
//! remembered until something that it depends on changes.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::Arc;
use std::time::UNIX_EPOCH;
use std::{env, fs, io};

use super::Error;
use super::cache::{Cache, Prebuilt, entry_name, variable};

/// The trees of compilers before 1.`OLDEST_MINOR` are untested.
pub(crate) const OLDEST_MINOR: u32 = 95;

/// The user's compiler, and the cache of what has been built with it.
#[derive(Clone, Debug)]
pub struct Toolchain {
    compiler: Compiler,
    /// `None` for the host.
    target: Option<String>,
    pub(crate) cache: Arc<Cache>,
}

#[derive(Clone, Debug)]
struct Compiler {
    path: PathBuf,
    /// Changes when the file at `path` does.
    stamp: String,
    /// What `rustc -vV` prints.
    description: String,
    pointer_bits: u32,
}

impl Toolchain {
    /// The compiler that the command `rustc` (or `$RUSTC`) runs in `directory`.
    pub fn find(directory: &Path) -> Result<Toolchain, Error> {
        Toolchain::find_with(directory, &[])
    }

    pub(crate) fn find_with(directory: &Path, prebuilt: Prebuilt) -> Result<Toolchain, Error> {
        Toolchain::in_cache(directory, Cache::open()?.with(prebuilt))
    }

    pub(crate) fn in_cache(directory: &Path, cache: Cache) -> Result<Toolchain, Error> {
        Toolchain::of(&variable("RUSTC").unwrap_or_else(|| "rustc".into()), directory, cache.into())
    }

    /// The compiler that `program` runs in `directory`, with the same cache.
    pub(crate) fn with_compiler(self, program: &Path, directory: &Path) -> Result<Self, Error> {
        Toolchain::of(program, directory, self.cache)
    }

    fn of(program: &Path, directory: &Path, cache: Arc<Cache>) -> Result<Toolchain, Error> {
        let directory = Path::new(".").join(directory).canonicalize();
        let directory = directory.unwrap_or_else(|_| env::temp_dir());
        let key = selection_key(program, &directory);
        let recalled = key.as_ref().and_then(|key| Compiler::parse(&cache.recall(key)?));
        let compiler = match recalled {
            Some(compiler) => compiler,
            None => {
                let compiler = Compiler::ask(program, &directory)?;
                key.inspect(|key| cache.remember(key, &compiler.print()));
                compiler
            }
        };
        let toolchain = Toolchain { compiler, target: None, cache };
        if minor_version(toolchain.version()).is_none_or(|minor| minor < OLDEST_MINOR) {
            return Err(Error::TooOld { version: toolchain.version().to_owned() });
        }
        Ok(toolchain)
    }

    /// The same compiler, for `target` instead of the host.
    pub(crate) fn for_target(&self, target: Option<&str>) -> Result<Toolchain, Error> {
        let mut toolchain = Toolchain { target: target.map(String::from), ..self.clone() };
        if let Some(target) = target {
            let task = format!("learn the width of `usize` on `{target}`");
            let facts = succeed(toolchain.rustc_for_target().arg("--print=cfg"), &task)?;
            toolchain.compiler.pointer_bits =
                pointer_bits(&facts).ok_or(Error::Tool { task, output: facts })?;
        }
        Ok(toolchain)
    }

    pub(crate) fn target(&self) -> Option<&str> {
        self.target.as_deref()
    }

    pub(crate) fn rustc_for_target(&self) -> Command {
        let mut command = self.rustc();
        command.args(self.target().map(|target| format!("--target={target}")));
        command
    }

    /// As in `rustc 1.95.0 (59807616e 2026-04-14)`.
    pub fn version(&self) -> &str {
        self.compiler.description.lines().next().unwrap_or_default()
    }

    /// Tells this compiler from every other, for the keys of caches.
    pub fn identity(&self) -> &str {
        &self.compiler.description
    }

    /// The width of the target's `usize`.
    pub fn pointer_bits(&self) -> u32 {
        self.compiler.pointer_bits
    }

    /// A command that runs the compiler itself, not rustup's proxy.
    pub fn rustc(&self) -> Command {
        Command::new(&self.compiler.path)
    }
}

impl Compiler {
    fn ask(program: &Path, directory: &Path) -> Result<Compiler, Error> {
        let ask = |program: &Path, arguments: &[&str]| {
            let task = format!("ask `{}` about itself", program.display());
            succeed(Command::new(program).args(arguments).current_dir(directory), &task)
        };
        let facts = ask(program, &["--print=sysroot", "--print=cfg"])?;
        let sysroot = Path::new(facts.lines().next().unwrap_or_default());
        let direct = sysroot.join("bin").join(format!("rustc{EXE_SUFFIX}"));
        let path = match locate(program) {
            Some(found) if is_rustup(&found) && direct.is_file() => direct,
            found => found.unwrap_or_else(|| program.to_owned()),
        };
        Ok(Compiler {
            description: ask(&path, &["-vV"])?,
            stamp: stamp(&path).unwrap_or_default(),
            pointer_bits: pointer_bits(&facts).unwrap_or(usize::BITS),
            path,
        })
    }

    fn print(&self) -> String {
        let Compiler { path, stamp, description, pointer_bits } = self;
        format!("{}\n{stamp}\n{pointer_bits}\n{description}", path.display())
    }

    /// Reads what `print` wrote, unless the compiler has changed since.
    fn parse(text: &str) -> Option<Compiler> {
        let mut fields = text.splitn(4, '\n');
        let compiler = Compiler {
            path: fields.next()?.into(),
            stamp: fields.next()?.into(),
            pointer_bits: fields.next()?.parse().ok()?,
            description: fields.next()?.into(),
        };
        let whole = compiler.description.contains("\nrelease: ");
        (whole && stamp(&compiler.path)? == compiler.stamp).then_some(compiler)
    }
}

/// Covers all that decides which compiler `program` runs. `None` for a wrapper, whose rules are
/// unknown.
fn selection_key(program: &Path, directory: &Path) -> Option<String> {
    let found = locate(program)?;
    if !is_rustup(&found) {
        let is_compiler = found.parent()?.join("../lib/rustlib").is_dir();
        return is_compiler.then(|| entry_name("rustc", &found));
    }
    let home = variable("RUSTUP_HOME").or_else(|| Some(env::home_dir()?.join(".rustup")))?;
    let settings = fs::read_to_string(home.join("settings.toml")).ok()?;
    let overrides = settings.split_once("[overrides]").is_some_and(|(_, rest)| rest.contains('='));
    let files: Vec<_> = directory
        .ancestors()
        .flat_map(|folder| ["rust-toolchain", "rust-toolchain.toml"].map(|name| folder.join(name)))
        .filter_map(|file| Some((fs::read(&file).ok()?, file)))
        .collect();
    let chosen = variable("RUSTUP_TOOLCHAIN");
    let installed = stamp(&home.join("toolchains"));
    let directory = overrides.then_some(directory);
    Some(entry_name("rustc", (found, home, settings, files, chosen, installed, directory)))
}

pub(crate) fn locate(program: &Path) -> Option<PathBuf> {
    if program.components().count() > 1 {
        return std::path::absolute(program).ok();
    }
    let mut name = program.as_os_str().to_owned();
    name.push(EXE_SUFFIX);
    let mut candidates = env::split_paths(&env::var_os("PATH")?).collect::<Vec<_>>().into_iter();
    std::path::absolute(candidates.find(|folder| folder.join(&name).is_file())?.join(name)).ok()
}

/// rustup's proxies are links to, or copies of, the `rustup` beside them.
fn is_rustup(program: &Path) -> bool {
    let size = |path: &Path| fs::metadata(path).map(|metadata| metadata.len()).ok();
    let rustup = size(&program.with_file_name(format!("rustup{EXE_SUFFIX}")));
    rustup.is_some() && rustup == size(program)
}

/// Changes when the file at `path` does.
pub(crate) fn stamp(path: &Path) -> Option<String> {
    let metadata = fs::metadata(path).ok()?;
    let modified = metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok()?;
    Some(format!("{} {}", metadata.len(), modified.as_nanos()))
}

fn minor_version(version: &str) -> Option<u32> {
    version.strip_prefix("rustc 1.")?.split('.').next()?.parse().ok()
}

/// Reads the width of `usize` from what `--print=cfg` prints.
fn pointer_bits(configuration: &str) -> Option<u32> {
    let value = configuration.lines().find_map(|l| l.strip_prefix("target_pointer_width="))?;
    value.trim_matches('"').parse().ok()
}

pub(crate) fn run(command: &mut Command) -> Result<Output, Error> {
    let output = command.stdin(Stdio::null()).output();
    output.map_err(not_started(command))
}

pub(crate) fn not_started(command: &Command) -> impl Fn(io::Error) -> Error {
    |cause| Error::Missing { program: command.get_program().into(), cause }
}

/// The standard output of a command that has no reason to fail.
pub(crate) fn succeed(command: &mut Command, task: &str) -> Result<String, Error> {
    let output = run(command)?;
    if !output.status.success() {
        return Err(Error::Tool { task: task.to_owned(), output: complaint(&output) });
    }
    Ok(text(output.stdout))
}

pub(crate) fn complaint(output: &Output) -> String {
    match String::from_utf8_lossy(&output.stderr).trim_end() {
        "" => format!("it ended with {}", output.status),
        words => words.to_owned(),
    }
}

pub(crate) fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|e| String::from_utf8_lossy(e.as_bytes()).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn find(program: &Path, home: &Path) -> Result<Toolchain, Error> {
        Toolchain::of(program, home, Cache::at(home).unwrap().into())
    }

    #[test]
    fn a_missing_compiler_is_named() {
        let home = tempfile::tempdir().unwrap();
        let error = find(&home.path().join("no-rustc"), home.path()).unwrap_err().to_string();
        assert!(error.starts_with("cannot run") && error.contains("no-rustc"), "{error}");
    }

    #[cfg(unix)]
    #[test]
    fn an_old_compiler_is_refused() {
        let home = tempfile::tempdir().unwrap();
        // A child writes the script: a descriptor open in this process would make it busy.
        let write = "printf '#!/bin/sh\\necho rustc 1.70.0\\n' > rustc; chmod +x rustc";
        succeed(Command::new("sh").args(["-c", write]).current_dir(&home), "write").unwrap();
        let error = find(&home.path().join("rustc"), home.path()).unwrap_err().to_string();
        assert!(error.starts_with("rustc 1.70.0 is too old"), "{error}");
    }

    #[test]
    fn a_remembered_compiler_is_forgotten_when_it_changes() {
        let home = tempfile::tempdir().unwrap();
        let mut compiler = find(Path::new("rustc"), home.path()).unwrap().compiler;
        assert_eq!(Compiler::parse(&compiler.print()).unwrap().description, compiler.description);
        compiler.stamp.push('0');
        assert!(Compiler::parse(&compiler.print()).is_none());
    }
}
