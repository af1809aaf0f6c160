//! Whole-process times, without the cache of results.
//!
//! `cargo bench --bench performance -- [algorithms|edit|growth] [NAME..]`

mod algorithms;
mod edit;
mod growth;

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};
use std::time::Instant;

use serde_json::Value;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const RUSTYDL: &str = env!("CARGO_BIN_EXE_rustydl");
const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
/// Each time is the least of this many runs.
const RUNS: usize = 5;

/// GNU time, which knows the peak memory of a process and its children.
const TIME: &str = "/usr/bin/time";

/// Prints the tables of one part, given a scratch folder and which of its inputs are chosen.
type Part = fn(&Path, &dyn Fn(&str) -> bool) -> Result<()>;

const PARTS: [(&str, Part); 3] =
    [("algorithms", algorithms::run), ("edit", edit::run), ("growth", growth::run)];

/// The time in milliseconds, and the output.
fn timed(command: &mut Command) -> Result<(f64, Output)> {
    let start = Instant::now();
    let output =
        command.output().map_err(|error| format!("{:?}: {error}", command.get_program()))?;
    Ok((start.elapsed().as_secs_f64() * 1000.0, output))
}

/// The least time, and the output of that run.
fn fastest(command: &mut Command) -> Result<(f64, Output)> {
    let runs = (0..RUNS).map(|_| timed(command)).collect::<Result<Vec<_>>>()?;
    Ok(runs.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).ok_or("no run")?)
}

/// Milliseconds, and the megabytes of its largest process if they can be measured.
fn with_peak_memory(command: &Command, scratch: &Path) -> Result<(f64, f64)> {
    let (peak, has_time) = (scratch.join("peak"), Path::new(TIME).is_file());
    let mut measured = Command::new(if has_time { TIME.as_ref() } else { command.get_program() });
    if has_time {
        measured.args(["-f", "%M", "-o"]).arg(&peak).arg(command.get_program());
    }
    measured
        .args(command.get_args())
        .current_dir(command.get_current_dir().unwrap_or(Path::new(".")));
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => measured.env(name, value),
            None => measured.env_remove(name),
        };
    }
    let (millis, output) = timed(&mut measured)?;
    if !output.status.success() {
        return Err(
            format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr)).into()
        );
    }
    let kilobytes = fs::read_to_string(peak).ok().and_then(|text| text.trim().parse().ok());
    Ok((millis, kilobytes.unwrap_or(f64::NAN) / 1024.0))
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
    if let Some(other) = part.filter(|part| PARTS.iter().all(|(name, _)| name != part)) {
        return Err(format!("expected `algorithms`, `edit` or `growth`, found `{other}`").into());
    }
    let mut chosen = PARTS.iter().filter(|(name, _)| part.is_none_or(|part| part == *name));
    chosen.try_for_each(|(_, run)| run(scratch.path(), &is_chosen))
}
