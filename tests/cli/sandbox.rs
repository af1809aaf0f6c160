//! A folder of one's own to run `rustydl` in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const RUSTYDL: &str = env!("CARGO_BIN_EXE_rustydl");
pub const CONTRACTS: &str = "use rustydl_contracts::*;\n";

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A command whose output does not depend on the user's settings. All tests share one cache, so
/// that the contracts and the models are built once.
pub fn command(program: &str, folder: &Path) -> Command {
    let mut command = Command::new(program);
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
    command.current_dir(folder).env("RUSTYDL_CACHE_DIR", cache).env("NO_COLOR", "1");
    command.env_remove("CARGO_TARGET_DIR");
    command
}

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox(tempfile::tempdir().unwrap())
    }

    /// Holds `a.rs`: the import of the contracts on line 1, and then `source`.
    pub fn with(source: &str) -> Sandbox {
        let sandbox = Sandbox::new();
        sandbox.set(source);
        sandbox
    }

    pub fn set(&self, source: &str) {
        self.write("a.rs", format!("{CONTRACTS}{}", source.strip_prefix('\n').unwrap_or(source)));
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.path(name)).unwrap();
        assert!(text.contains(old), "{name} has no `{old}`");
        self.write(name, text.replace(old, new));
    }

    /// An executable shell script. A child writes it: a descriptor open in this process would make
    /// it busy.
    #[cfg(unix)]
    pub fn script(&self, name: &str, text: &str) -> PathBuf {
        let write = "printf '#!/bin/sh\\n%s\\n' \"$1\" >\"$0\" && chmod +x \"$0\"";
        assert_eq!(
            Run::of(command("sh", self.0.path()).args(["-c", write, name, text])).code,
            Some(0)
        );
        self.path(name)
    }

    pub fn files_under(&self, folder: impl AsRef<Path>) -> Vec<PathBuf> {
        let entries =
            fs::read_dir(self.0.path().join(folder)).unwrap().map(|it| it.unwrap().path());
        let within =
            |path: PathBuf| if path.is_dir() { self.files_under(path) } else { vec![path] };
        let mut files: Vec<PathBuf> = entries.flat_map(within).collect();
        files.sort();
        files
    }

    pub fn command(&self) -> Command {
        command(RUSTYDL, self.0.path())
    }

    /// Runs `rustydl` with these words as arguments.
    pub fn run(&self, arguments: &str) -> Run {
        Run::of(self.command().args(arguments.split_whitespace()))
    }

    /// Runs `rustydl verify a.rs --format json` with these further arguments.
    pub fn verify(&self, arguments: &str) -> Run {
        self.run(&format!("verify a.rs --format json {arguments}"))
    }
}

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        command.output().unwrap().into()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON in {self:#?}"))
    }

    #[track_caller]
    pub fn results(&self) -> Vec<Value> {
        self.json()["results"].as_array().unwrap().clone()
    }

    #[track_caller]
    pub fn result(&self, name: &str) -> Value {
        let found = self.results().into_iter().find(|result| result["name"] == name);
        found.unwrap_or_else(|| panic!("no `{name}` in {}", self.stdout))
    }

    /// As in `f: proved, g: open`.
    #[track_caller]
    pub fn verdicts(&self) -> String {
        let verdict =
            |result: &Value| format!("{}: {}", text(&result["name"]), text(&result["status"]));
        self.results().iter().map(verdict).collect::<Vec<_>>().join(", ")
    }

    /// The names of the results whose boolean `field` has this value.
    #[track_caller]
    pub fn names_with(&self, field: &str, value: bool) -> String {
        let results = self.results();
        let chosen = results.iter().filter(|result| result[field] == value);
        chosen.map(|result| text(&result["name"])).collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    pub fn assert_refused(&self, reason: &str) {
        let is_clean = self.stdout.is_empty() && !self.stderr.contains("panicked");
        assert!(self.code == Some(2) && is_clean && self.stderr.contains(reason), "{self:#?}");
    }
}

#[track_caller]
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}
