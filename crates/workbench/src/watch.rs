//! Notices changes on disk.
//!
//! Folders are watched, since editors replace a file rather than write into it. An event only says
//! when to look: the times and lengths of the files say whether anything has changed.

use std::collections::{BTreeSet, HashMap};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::time::{Duration, SystemTime};

use notify::{Config, Event, PollWatcher, RecommendedWatcher, RecursiveMode, Watcher};

/// For when the system has no notifications to spare.
const POLL_INTERVAL: Duration = Duration::from_millis(400);

/// When a file was last written, and its length. `None` if it is missing.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

#[derive(Clone)]
struct Bell {
    wake: Sender<()>,
    /// Whether some Rust file or manifest in a watched folder has changed.
    saw_source: Arc<AtomicBool>,
}

impl notify::EventHandler for Bell {
    fn handle_event(&mut self, event: notify::Result<Event>) {
        if event.as_ref().is_ok_and(|event| event.kind.is_access()) {
            return;
        }
        let is_source =
            |path: &PathBuf| path.extension().is_some_and(|it| it == "rs" || it == "toml");
        if event.is_ok_and(|event| event.paths.iter().any(is_source)) {
            self.saw_source.store(true, Ordering::SeqCst);
        }
        let _ = self.wake.send(());
    }
}

pub struct Watch {
    bell: Bell,
    watcher: Option<Box<dyn Watcher + Send>>,
    is_polling: bool,
    stamps: HashMap<PathBuf, Stamp>,
    takes_any_source: bool,
}

impl Watch {
    /// `wake` gets a message whenever something may have changed.
    pub fn new(wake: Sender<()>) -> Watch {
        let bell = Bell { wake, saw_source: Arc::default() };
        let watcher = RecommendedWatcher::new(bell.clone(), Config::default()).ok();
        let watcher = watcher.map(|watcher| Box::new(watcher) as _);
        Watch { bell, watcher, is_polling: false, stamps: HashMap::new(), takes_any_source: false }
    }

    pub fn add(&mut self, files: Vec<OsString>) {
        let known = self.stamps.len();
        for file in files {
            self.stamps.entry(file.into()).or_insert_with_key(|path| stamp(path));
        }
        if self.stamps.len() > known {
            self.watch_folders();
            // One of them may have changed before its folder was watched.
            let _ = self.bell.wake.send(());
        }
    }

    /// While the project does not compile, the fault may lie in a file that it has never loaded.
    pub fn takes_any_source(&mut self, takes: bool) {
        self.takes_any_source = takes;
    }

    /// Takes the present state of a file as known.
    pub fn accept(&mut self, path: &Path) {
        self.stamps.insert(path.to_owned(), stamp(path));
    }

    /// Whether any file has changed since the last call.
    pub fn has_changed(&mut self) -> bool {
        // A folder that was removed and made again has lost its watch.
        self.watch_folders();
        let mut changed =
            self.bell.saw_source.swap(false, Ordering::SeqCst) && self.takes_any_source;
        for (path, known) in &mut self.stamps {
            let now = stamp(path);
            changed |= std::mem::replace(known, now) != now;
        }
        changed
    }

    /// For each file, and what it links to, the nearest folder above it that exists.
    fn folders(&self) -> BTreeSet<PathBuf> {
        let both = |file: &PathBuf| [std::path::absolute(file), file.canonicalize()];
        let files = self.stamps.keys().flat_map(both).flatten();
        files
            .filter_map(|file| file.ancestors().skip(1).find_map(|it| it.canonicalize().ok()))
            .collect()
    }

    fn watch_folders(&mut self) {
        let folders = self.folders();
        let mut all_are_watched = self.watcher.is_some();
        for folder in &folders {
            if let Some(watcher) = &mut self.watcher {
                let is_watched = watcher.watch(folder, RecursiveMode::NonRecursive).is_ok();
                all_are_watched &= is_watched || !folder.exists();
            }
        }
        if !all_are_watched && !self.is_polling {
            let config = Config::default().with_poll_interval(POLL_INTERVAL);
            self.watcher =
                PollWatcher::new(self.bell.clone(), config).ok().map(|it| Box::new(it) as _);
            self.is_polling = true;
            self.watch_folders();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::sync::mpsc::{self, Receiver};

    use super::*;

    fn watching(file: &Path) -> (Watch, Receiver<()>) {
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, "").unwrap();
        let (wake, woken) = mpsc::channel();
        let mut watch = Watch::new(wake);
        watch.add(vec![file.into()]);
        woken.recv().unwrap();
        (watch, woken)
    }

    /// Looks only when it is woken, as the server does.
    fn await_change(watch: &mut Watch, woken: &Receiver<()>) {
        loop {
            woken.recv_timeout(Duration::from_secs(90)).expect("the change went unnoticed");
            if watch.has_changed() {
                return;
            }
        }
    }

    #[test]
    fn a_file_is_followed_through_a_rename_and_the_loss_of_its_folder() {
        let home = tempfile::tempdir().unwrap();
        let (folder, file) = (home.path().join("src"), home.path().join("src/a.rs"));
        let (mut watch, woken) = watching(&file);
        fs::write(folder.join("a.rs~"), "renamed").unwrap();
        fs::rename(folder.join("a.rs~"), &file).unwrap();
        await_change(&mut watch, &woken);
        fs::remove_dir_all(&folder).unwrap();
        await_change(&mut watch, &woken);
        fs::create_dir(&folder).unwrap();
        fs::write(&file, "back again").unwrap();
        await_change(&mut watch, &woken);
    }

    #[test]
    fn an_unknown_source_counts_only_when_asked_for() {
        let home = tempfile::tempdir().unwrap();
        let (mut watch, woken) = watching(&home.path().join("a.rs"));
        fs::write(home.path().join("b.rs"), "").unwrap();
        woken.recv().unwrap();
        assert!(!watch.has_changed());
        watch.takes_any_source(true);
        fs::write(home.path().join("c.rs"), "").unwrap();
        await_change(&mut watch, &woken);
    }
}
