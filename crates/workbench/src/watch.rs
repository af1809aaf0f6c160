//! Notices changes on disk by polling, which works on every file system and with every editor.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::state::Loaded;

/// When a file was last written, and its length. `None` if it is missing.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

#[derive(Default)]
pub struct Watch {
    stamps: HashMap<PathBuf, Stamp>,
}

impl Watch {
    /// Watches the sources that have been read so far, and the places of the scripts.
    pub fn add(&mut self, loaded: &Loaded) {
        let sources = loaded.project.sources().into_iter().filter(|(_, source)| !source.is_model);
        let scripts = loaded.targets.iter().map(|target| target.script_path());
        for path in sources.map(|(path, _)| path).chain(scripts) {
            self.stamps.entry(path).or_insert_with_key(|path| stamp(path));
        }
    }

    /// Takes the present state of a file as known.
    pub fn accept(&mut self, path: &Path) {
        self.stamps.insert(path.to_owned(), stamp(path));
    }

    /// Whether any file has changed since the last call.
    pub fn has_changed(&mut self) -> bool {
        let mut changed = false;
        for (path, known) in &mut self.stamps {
            let now = stamp(path);
            changed |= std::mem::replace(known, now) != now;
        }
        changed
    }
}
