//! Cargo goes by the times of files, so it misses a source that is replaced by an older one. We go
//! by their contents, and remove what was compiled from others.

use std::path::Path;
use std::{fs, io};

use super::record::Record;
use crate::Error;

/// Cargo's folders that hold no record, and may hold many files.
const WITHOUT_RECORDS: [&str; 3] = [".fingerprint", "incremental", "out"];

/// Cargo then compiles each such crate under `folder` again, and all that uses it.
pub(super) fn remove_stale_outputs(folder: &Path) -> Result<(), Error> {
    let failed = |cause| Error::Output { path: folder.to_owned(), cause };
    let entries = match fs::read_dir(folder) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(()),
        entries => entries.and_then(Iterator::collect::<io::Result<Vec<_>>>).map_err(failed)?,
    };
    let mut files = Vec::new();
    for entry in entries {
        if !entry.file_type().map_err(failed)?.is_dir() {
            files.push(entry.path());
        } else if !WITHOUT_RECORDS.iter().any(|name| entry.file_name() == *name) {
            remove_stale_outputs(&entry.path())?;
        }
    }
    let is = |file: &Path, kind: &str| file.extension().is_some_and(|it| it == kind);
    for record in files.iter().filter(|file| is(file, "command") && unit(file).is_some()) {
        if Record::of(record).is_ok_and(|record| record.is_current()) {
            continue;
        }
        // The trees stay to be patched. The record goes last, in case we are interrupted.
        let is_output =
            |file: &Path| unit(file) == unit(record) && !is(file, "trees") && file != record;
        let outputs = files.iter().filter(|file| is_output(file));
        outputs.chain([record]).try_for_each(fs::remove_file).map_err(failed)?;
    }
    Ok(())
}

/// The hash that ends the name of each file that cargo makes for one crate.
fn unit(file: &Path) -> Option<&str> {
    Some(file.file_stem()?.to_str()?.rsplit_once('-')?.1)
}
