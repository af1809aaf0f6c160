//! Saved proofs: `verify --proofs` writes them, and `check` replays them without any search.
//!
//! None of this is trusted. The obligation comes from today's source and the options from the
//! command line; a file only suggests steps. `docs/formats.md` describes the format.

mod known;
mod read;
mod words;
mod write;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use rustydl_kernel::{Integers, Obligation, Options, Proof, Step};
use siphasher::sip128::SipHasher13;

use self::read::Replay;
use crate::attempt::Attempt;
use crate::files::{read_text, write_atomically};
use crate::outcome::{Finding, Status};
use crate::target::Target;

const MAGIC: &str = "rustydl proof ";
const VERSION: u32 = 1;
const MAX_BYTES: usize = 512 << 20;
const MAX_NAME: usize = 100;
/// An unfinished proof has a file of its own, so that a failed run replaces no good proof.
const CLOSED: &str = ".steps";
const OPEN: &str = ".open.steps";
/// Starts the steps of the next obligation.
const OBLIGATION: &str = "obligation";

/// The kind of the warning on a result whose proof could not be written.
pub const UNSAVED: &str = "unsaved";

/// Of the bytes alone: what `Hash` feeds a hasher may change with the compiler.
fn digest(text: &str) -> u128 {
    SipHasher13::new().hash(text.as_bytes()).as_u128()
}

/// Different names get different texts, also where a file system ignores case.
fn file_name(name: &str) -> String {
    let dotted = name.replace("::", ".");
    let is_plain = |it: char| it.is_ascii_lowercase() || it.is_ascii_digit() || it == '_';
    let is_exact =
        name.split("::").all(|it| !it.is_empty() && it != "open" && it.chars().all(is_plain));
    if is_exact && name.len() <= MAX_NAME {
        return dotted;
    }
    let readable = |it: char| if it.is_ascii_alphanumeric() || it == '.' { it } else { '_' };
    let start: String = dotted.chars().map(readable).take(MAX_NAME).collect();
    format!("{start}+{:08x}", digest(name) as u32)
}

fn path(folder: &Path, target: &Target, extension: &str) -> PathBuf {
    let (owner, name) = (file_name(target.program().name()), file_name(target.name()));
    folder.join(format!("{owner}-{name}{extension}"))
}

fn options_line(Options { integers, ignore_division_by_zero, pointer_bits }: Options) -> String {
    let overflow = match integers {
        Integers::Checked => "checked",
        Integers::Unbounded => "unbounded",
        Integers::Unchecked => "unchecked",
    };
    let division = if ignore_division_by_zero { "unchecked" } else { "checked" };
    format!("options overflow={overflow} division={division} usize={pointer_bits}")
}

fn last_line(body: &str) -> String {
    format!("end {:032x}", digest(body))
}

fn oracle(proofs: &[Proof]) -> Option<&str> {
    let mut steps = proofs.iter().flat_map(Proof::steps);
    steps.find_map(
        |it| if let Step::Oracle(solver, _) = it.step { Some(solver.as_str()) } else { None },
    )
}

fn text(target: &Target, proofs: &[Proof]) -> Result<String, String> {
    let (name, writer) = (words::quoted(target.name()), env!("CARGO_PKG_VERSION"));
    let options = options_line(proofs.first().ok_or("there is none")?.obligation().options());
    let mut text = format!("{MAGIC}{VERSION}\nof {name} by {writer}\n{options}\n");
    for proof in proofs {
        text.extend([OBLIGATION, "\n"]);
        write::steps(proof, &mut text)?;
    }
    Ok(format!("{text}{}\n", last_line(&text)))
}

/// Writes the proofs of a target's obligations. A failure comes back as a warning.
pub(crate) fn save(folder: &Path, target: &Target, proofs: &[Proof]) -> Option<Finding> {
    let is_closed = proofs.iter().all(|it| it.theorem().is_some()) && oracle(proofs).is_none();
    let file = path(folder, target, if is_closed { CLOSED } else { OPEN });
    let written = text(target, proofs).and_then(|text| {
        if read_text(&file, text.len()).is_ok_and(|old| old == text) {
            return Ok(());
        }
        write_atomically(&file, text.as_bytes()).map_err(|cause| cause.to_string())
    });
    if is_closed && written.is_ok() {
        // If it stays, it does no harm: the closed proof is tried first.
        let _ = fs::remove_file(path(folder, target, OPEN));
    }
    let message = format!("the proof of `{}` is not saved: {}", target.name(), written.err()?);
    Some(Finding::new(UNSAVED, message, target.span()))
}

/// The target's own file, or else one for its name from a crate that was called otherwise.
fn find(folder: &Path, target: &Target, extension: &str) -> Option<PathBuf> {
    let own = path(folder, target, extension);
    if own.exists() || [CLOSED, OPEN].iter().any(|it| path(folder, target, it).exists()) {
        return own.exists().then_some(own);
    }
    let tail = format!("-{}{extension}", file_name(target.name()));
    let files = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
    files.filter(|file| file.to_string_lossy().ends_with(&tail)).min()
}

/// The text before the last line, if the file is whole.
fn body(text: &str) -> Result<&str, String> {
    let version =
        text.lines().next().and_then(|first| first.strip_prefix(MAGIC)?.parse::<u32>().ok());
    match version {
        _ if text.is_empty() => return Err("is empty".into()),
        None => return Err("is not a saved proof of rustydl".into()),
        Some(VERSION) => {}
        Some(other) => {
            let age = if other > VERSION { "a newer" } else { "an older" };
            return Err(format!("has {age} format, version {other}; this rustydl reads {VERSION}"));
        }
    }
    let (body, last) = text.split_at(text.trim_end().rfind('\n').map_or(0, |at| at + 1));
    match (last.trim_end(), last_line(body)) {
        (found, wanted) if found == wanted => Ok(body),
        (found, wanted) if found.starts_with("end ") && found.len() == wanted.len() => {
            Err("has been edited or damaged: its checksum is wrong".into())
        }
        _ => Err("is cut short or damaged: it does not end with its checksum".into()),
    }
}

/// The error goes on from "the saved proof".
fn replay(
    text: &str,
    target: &Target,
    obligations: &[Obligation],
    cancel: &AtomicBool,
) -> Result<Vec<Proof>, String> {
    let mut lines = body(text)?.lines().zip(1..).skip(2).peekable();
    let saved = lines.next().map_or("", |line| line.0);
    let wanted = obligations.first().map(|it| options_line(it.options())).unwrap_or_default();
    if saved != wanted {
        let saved: String = saved.chars().take(2 * wanted.len()).collect();
        return Err(format!("was made with `{saved}`, and this run has `{wanted}`"));
    }
    let mut proofs = Vec::new();
    for obligation in obligations {
        lines.next_if(|line| line.0 == OBLIGATION).ok_or("is stale: there is more to prove now")?;
        let proof = Proof::new(target.rules(), obligation.clone());
        let mut replay = Replay::new(proof, target);
        while let Some((line, number)) = lines.next_if(|line| line.0 != OBLIGATION) {
            if cancel.load(Ordering::Relaxed) {
                return Err("was not replayed to its end".into());
            }
            replay.line(line).map_err(|reason| format!("is stale: in line {number}, {reason}"))?;
        }
        proofs.push(replay.proof);
    }
    match (lines.next(), oracle(&proofs)) {
        (Some(_), _) => Err("is stale: it has an obligation that is gone".into()),
        (_, Some(solver)) => {
            Err(format!("rests on an answer of {solver}, which cannot be checked"))
        }
        (None, None) => Ok(proofs),
    }
}

/// Replays the closed proof of the target, or failing that its open one. Returns the proofs too,
/// if they were read.
pub(crate) fn check(
    folder: &Path,
    target: &Target,
    obligations: &[Obligation],
    cancel: &AtomicBool,
) -> (Attempt, Vec<Proof>) {
    let (mut reasons, mut replayed) = (Vec::new(), Vec::new());
    for extension in [CLOSED, OPEN] {
        let Some(file) = find(folder, target, extension) else { continue };
        let about = |reason: String| format!("the saved proof {} {reason}", file.display());
        let text = read_text(&file, MAX_BYTES);
        match text.and_then(|text| replay(&text, target, obligations, cancel).map_err(about)) {
            Ok(proofs) => match proofs.iter().map(|it| it.open_goals().count()).sum() {
                0usize => return (Attempt::of(&proofs), proofs),
                count => {
                    let state = if extension == CLOSED { "is stale" } else { "is unfinished" };
                    let goals = if count == 1 { "goal" } else { "goals" };
                    reasons.push(about(format!("{state}: it leaves {count} open {goals}")));
                    replayed = proofs;
                }
            },
            Err(reason) => reasons.push(reason),
        }
    }
    if reasons.is_empty() {
        reasons
            .push(format!("the saved proof {} is missing", path(folder, target, CLOSED).display()));
    }
    let help = format!("`rustydl verify --proofs {}` saves a new one", folder.display());
    let finding = |reason| Finding::new("proof", reason, target.span()).with_help(&help);
    let failures = reasons.into_iter().map(finding).collect();
    let steps = replayed.iter().map(|proof| proof.steps().len() as u64).sum();
    (Attempt { failures, steps, ..Attempt::new(Status::Open) }, replayed)
}
