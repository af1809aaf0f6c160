//! Saved proofs: `verify --proofs` writes them, and `check` replays them. It searches only in the
//! place of a proof that an earlier release saved.
//!
//! None of this is trusted. The obligation comes from today's source and the options from the
//! command line; a file only suggests steps. `docs/formats.md` describes the format.

mod known;
mod migrate;
mod place;
mod read;
mod words;
mod write;

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use rustydl_kernel::{Dependency, Integers, Obligation, Options, Proof};
use rustydl_protocol::Finding;
use rustydl_verdict::{Target, read_text};
use siphasher::sip128::SipHasher13;

use self::place::{CLOSED, OPEN, find, path};
use self::read::Replay;
use crate::files::write_atomically;
use crate::threads::catching;

const MAGIC: &str = "rustydl proof ";
/// It rises with each release whose proofs of the same source can take other steps.
const VERSION: u32 = 2;
const OLDEST_VERSION: u32 = 1;
const MAX_BYTES: usize = 512 << 20;
/// Starts the steps of the next obligation.
const OBLIGATION: &str = "obligation";

/// The kind of the warning on a result whose proof could not be written.
pub const UNSAVED: &str = "unsaved";

/// Of the bytes alone: what `Hash` feeds a hasher may change with the compiler.
fn digest(text: &str) -> u128 {
    SipHasher13::new().hash(text.as_bytes()).as_u128()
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
    proofs.iter().flat_map(Proof::dependencies).find_map(|dependency| match dependency {
        Dependency::Oracle(solver) => Some(solver.as_str()),
        _ => None,
    })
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
pub fn save(folder: &Path, target: &Target, proofs: &[Proof]) -> Option<Finding> {
    let is_closed = proofs.iter().all(|it| it.theorem().is_some()) && oracle(proofs).is_none();
    let file = path(folder, target, target.name(), if is_closed { CLOSED } else { OPEN });
    let written = text(target, proofs).and_then(|text| {
        if read_text(&file, text.len()).is_ok_and(|old| old == text) {
            return Ok(());
        }
        write_atomically(&file, text.as_bytes()).map_err(|cause| cause.to_string())
    });
    if is_closed && written.is_ok() {
        // If it stays, it does no harm: the closed proof is tried first.
        let _ = fs::remove_file(path(folder, target, target.name(), OPEN));
    }
    let message = format!("the proof of `{}` is not saved: {}", target.name(), written.err()?);
    Some(Finding::new(UNSAVED, message, target.span()))
}

fn version(text: &str) -> Option<u32> {
    text.lines().next()?.strip_prefix(MAGIC)?.parse().ok()
}

fn is_of_an_earlier_release(text: &str) -> bool {
    version(text).is_some_and(|version| version < VERSION)
}

/// The text before the last line, if the file is whole.
fn body(text: &str) -> Result<&str, String> {
    match version(text) {
        _ if text.is_empty() => return Err("is empty".into()),
        None => return Err("is not a saved proof of rustydl".into()),
        Some(OLDEST_VERSION..=VERSION) => {}
        Some(other) => {
            let age = if other > VERSION { "a newer" } else { "an older" };
            let known = format!("{OLDEST_VERSION} to {VERSION}");
            return Err(format!("has {age} format, version {other}; this rustydl reads {known}"));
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

/// The lines with the steps, if the file is whole and was made with the same options. Errors go on
/// from "the saved proof".
fn steps<'t>(text: &'t str, obligations: &[Obligation]) -> Result<Vec<(&'t str, usize)>, String> {
    let mut lines = body(text)?.lines().zip(1..).skip(2);
    let saved = lines.next().map_or("", |line| line.0);
    let wanted = obligations.first().map(|it| options_line(it.options())).unwrap_or_default();
    if saved != wanted {
        let saved: String = saved.chars().take(2 * wanted.len()).collect();
        return Err(format!("was made with `{saved}`, and this run has `{wanted}`"));
    }
    Ok(lines.collect())
}

fn replay(
    lines: &[(&str, usize)],
    target: &Target,
    obligations: &[Obligation],
    cancel: &AtomicBool,
) -> Result<Vec<Proof>, String> {
    let mut lines = lines.iter().peekable();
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
        proofs.push(replay.finish().map_err(|reason| format!("is damaged: {reason}"))?);
    }
    match (lines.next(), oracle(&proofs)) {
        (Some(_), _) => Err("is stale: it has an obligation that is gone".into()),
        (_, Some(solver)) => {
            Err(format!("rests on an answer of {solver}, which cannot be checked"))
        }
        (None, None) => Ok(proofs),
    }
}

/// Fails with the reason, and with the proofs if they were read.
fn closed(
    replayed: Result<Vec<Proof>, String>,
    extension: &str,
) -> Result<Vec<Proof>, (String, Vec<Proof>)> {
    let proofs = replayed.map_err(|reason| (reason, Vec::new()))?;
    let count: usize = proofs.iter().map(|it| it.open_goals().count()).sum();
    if count == 0 {
        return Ok(proofs);
    }
    let state = if extension == CLOSED { "is stale" } else { "is unfinished" };
    let goals = if count == 1 { "goal" } else { "goals" };
    Err((format!("{state}: it leaves {count} open {goals}"), proofs))
}

/// What the saved proofs of a target come to.
pub struct Replayed {
    /// Empty if they could not be read.
    pub proofs: Vec<Proof>,
    /// Empty if they are accepted.
    pub failures: Vec<Finding>,
    pub warnings: Vec<Finding>,
}

/// Replays the closed proof of the target, or failing that its open one.
pub fn check(
    folder: &Path,
    target: &Target,
    obligations: &[Obligation],
    cancel: &AtomicBool,
) -> Replayed {
    let command = format!("`rustydl verify --proofs {}`", folder.display());
    let (mut reasons, mut replayed) = (Vec::new(), Vec::new());
    let mut files = Vec::from_iter([CLOSED, OPEN].into_iter().filter_map(|extension| {
        Some((find(folder, target, target.name(), extension)?, extension))
    }));
    let is_renamed = files.is_empty();
    if is_renamed {
        let old = find(folder, target, &migrate::name_in_version_1(target.name()), CLOSED);
        let is_old = |text: String| is_of_an_earlier_release(&text);
        files.extend(old.filter(|it| read_text(it, MAX_BYTES).is_ok_and(is_old)).zip(Some(CLOSED)));
    }
    for (file, extension) in files {
        let about = |reason: &str| format!("the saved proof {} {reason}", file.display());
        let accepted = |proofs: Vec<Proof>, mut warnings: Vec<Finding>, remark: Option<&str>| {
            let help = format!("{command}, with the other arguments of this run, rewrites it");
            let warning = |it| Finding::new("proof", about(it), target.span()).with_help(help);
            warnings.splice(..0, remark.map(warning));
            Replayed { proofs, failures: Vec::new(), warnings }
        };
        let text = read_text(&file, MAX_BYTES);
        let lines = match &text {
            Ok(text) => steps(text, obligations).map_err(|reason| about(&reason)),
            Err(reason) => Err(reason.clone()),
        };
        let (Ok(text), Ok(lines)) = (&text, &lines) else {
            reasons.extend(lines.err());
            continue;
        };
        let run = || replay(lines, target, obligations, cancel);
        let may_search = extension == CLOSED && is_of_an_earlier_release(text);
        let outcome = if may_search { catching(run).and_then(|it| it) } else { run() };
        let (reason, proofs) = match closed(outcome, extension) {
            Ok(proofs) => {
                let remark = is_renamed.then_some("has the name that an earlier release gave it");
                return accepted(proofs, Vec::new(), remark);
            }
            Err(failure) => failure,
        };
        if !proofs.is_empty() {
            replayed = proofs;
        }
        match may_search.then(|| migrate::find_again(text, target, obligations, cancel)) {
            Some(Ok((proofs, misfits))) => {
                let remark = "is from an earlier release and no longer fits, so the proof was \
                              found again and checked";
                return accepted(proofs, misfits, Some(remark));
            }
            Some(Err(why)) => reasons.push(about(&format!("{reason}; as for a new proof, {why}"))),
            None => reasons.push(about(&reason)),
        }
    }
    if reasons.is_empty() {
        let file = path(folder, target, target.name(), CLOSED);
        reasons.push(format!("the saved proof {} is missing", file.display()));
    }
    let help = format!("{command} saves a new one");
    let finding = |reason| Finding::new("proof", reason, target.span()).with_help(&help);
    let failures = reasons.into_iter().map(finding).collect();
    Replayed { proofs: replayed, failures, warnings: Vec::new() }
}
