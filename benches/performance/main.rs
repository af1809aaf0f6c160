//! Whole-process times, without the cache of results.
//!
//! `cargo bench --bench performance -- [algorithms|growth] [NAME..]`

mod algorithms;
mod growth;

use std::error::Error;
use std::path::Path;
use std::process::{Command, Output};
use std::time::Instant;

use serde_json::Value;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const RUSTYDL: &str = env!("CARGO_BIN_EXE_rustydl");
const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
/// Each time is the least of this many runs.
const RUNS: usize = 5;

/// The least time in milliseconds, and the output of that run.
fn fastest(command: &mut Command) -> Result<(f64, Output)> {
    let mut runs = Vec::new();
    for _ in 0..RUNS {
        let start = Instant::now();
        let output =
            command.output().map_err(|error| format!("{:?}: {error}", command.get_program()))?;
        runs.push((start.elapsed().as_secs_f64() * 1000.0, output));
    }
    Ok(runs.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).ok_or("no run")?)
}

/// Completes a command that starts rustydl.
fn verify<'a>(command: &'a mut Command, file: &Path) -> &'a mut Command {
    command.arg("verify").arg(file).args(["--no-cache", "--timings", "--format", "json"])
}

fn report(output: &Output) -> Result<Value> {
    serde_json::from_slice(&output.stdout)
        .map_err(|_| String::from_utf8_lossy(&output.stderr).into())
}

fn main() -> Result<()> {
    let words: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let scratch = tempfile::tempdir()?;
    let (part, names) =
        words.split_first().map_or((None, &[][..]), |(part, names)| (Some(part.as_str()), names));
    let is_chosen = |name: &str| names.is_empty() || names.iter().any(|chosen| chosen == name);
    match part {
        Some("algorithms") => algorithms::run(scratch.path(), &is_chosen),
        Some("growth") => growth::run(scratch.path(), &is_chosen),
        Some(other) => Err(format!("expected `algorithms` or `growth`, found `{other}`").into()),
        None => algorithms::run(scratch.path(), &is_chosen)
            .and_then(|()| growth::run(scratch.path(), &is_chosen)),
    }
}
