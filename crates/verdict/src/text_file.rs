//! Reading users' files.

use std::fs;
use std::io::Read;
use std::path::Path;

/// The text of one of rustydl's own formats.
pub fn read_text(path: &Path, limit: usize) -> Result<String, String> {
    let failed = |reason: String| format!("cannot read {}: {reason}", path.display());
    if !fs::metadata(path).map_err(|cause| failed(cause.to_string()))?.is_file() {
        return Err(failed("it is not a regular file".into()));
    }
    let mut bytes = Vec::new();
    let read =
        fs::File::open(path).and_then(|it| it.take(limit as u64 + 1).read_to_end(&mut bytes));
    if read.map_err(|cause| failed(cause.to_string()))? > limit {
        return Err(failed(format!("it is larger than {} MiB", limit >> 20)));
    }
    rustydl_logic::decode(&bytes).map_err(failed)
}
