//! The names of the files.

use std::fs;
use std::path::{Path, PathBuf};

use rustydl_verdict::Target;

use super::digest;

const MAX_NAME: usize = 100;
/// An unfinished proof has a file of its own, so that a failed run replaces no good proof.
pub(super) const CLOSED: &str = ".steps";
pub(super) const OPEN: &str = ".open.steps";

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

pub(super) fn path(folder: &Path, target: &Target, name: &str, extension: &str) -> PathBuf {
    let (owner, name) = (file_name(target.program().name()), file_name(name));
    folder.join(format!("{owner}-{name}{extension}"))
}

/// The file for this name of the target, or else one from a crate that was called otherwise.
pub(super) fn find(folder: &Path, target: &Target, name: &str, extension: &str) -> Option<PathBuf> {
    let own = |extension| Some(path(folder, target, name, extension)).filter(|it| it.exists());
    if own(CLOSED).or_else(|| own(OPEN)).is_some() {
        return own(extension);
    }
    let tail = format!("-{}{extension}", file_name(name));
    let files = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
    files.filter(|file| file.to_string_lossy().ends_with(&tail)).min()
}
