//! All the code that a compiler command can run or expand, besides that of the crate itself.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::is_metadata;
use super::record::{Record, values};
use crate::embedded::CONTRACTS_LIBRARY;

/// The source files of the crates that these arguments link to, directly or not, other than `std`
/// and ours. `None` unless each is a library that cargo has checked, so that none is a procedural
/// macro.
pub(crate) fn linked_sources(arguments: &[String]) -> Option<Vec<PathBuf>> {
    let (mut pending, mut seen, mut files) = (libraries(arguments)?, BTreeSet::new(), Vec::new());
    while let Some(library) = pending.pop() {
        if seen.insert(library.clone()) {
            let record = Record::of(&library).ok()?;
            pending.extend(libraries(record.arguments())?);
            files.extend(record.source_paths());
        }
    }
    Some(files)
}

/// `None` if the arguments let the compiler find a crate that they do not name.
fn libraries(arguments: &[String]) -> Option<Vec<PathBuf>> {
    let is_opaque =
        |argument: &String| ["@", "-Z", "--sysroot"].iter().any(|it| argument.starts_with(it));
    let holds_no_imports =
        |folder: &str| folder.starts_with("dependency=") || folder.starts_with("native=");
    if arguments.iter().any(is_opaque) || !values(arguments, "-L").all(holds_no_imports) {
        return None;
    }
    let mut libraries = Vec::new();
    for import in values(arguments, "--extern") {
        let file = Path::new(import.split_once('=')?.1);
        if !file.ends_with(CONTRACTS_LIBRARY) {
            libraries.push(is_metadata(file).then(|| file.to_owned())?);
        }
    }
    Some(libraries)
}
