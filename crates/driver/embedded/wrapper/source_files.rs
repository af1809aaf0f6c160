//! Lists and digests of source files, for both the wrapper and the driver.

use std::hash::Hasher;
use std::path::Path;

/// Different compilers build the two, and `DefaultHasher` may change between them.
#[allow(deprecated)]
pub fn digest(content: &[u8]) -> String {
    let mut hasher = std::hash::SipHasher::new();
    hasher.write(content);
    format!("{:016x}", hasher.finish())
}

pub fn digest_of_file(path: &Path) -> Option<String> {
    // Reading a pipe may never end.
    path.is_file().then(|| std::fs::read(path).ok())?.map(|content| digest(&content))
}

/// The files in the rules that `--emit=dep-info` writes. Each has one without prerequisites.
pub fn listed_files(rules: &str) -> Vec<String> {
    let targets = rules.lines().filter(|line| !line.starts_with("# "));
    targets.filter_map(|line| Some(line.strip_suffix(':')?.replace("\\ ", " "))).collect()
}
