//! The per-user cache. An entry appears by one rename and never changes afterwards, so neither a
//! concurrent run nor a killed one can leave half of it behind.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use tempfile::{NamedTempFile, TempDir};

use super::Error;

pub(crate) const CACHE_VARIABLE: &str = "RUSTYDL_CACHE_DIR";
/// The version of the cache's layout.
const LAYOUT: &str = "v1";

/// The files of entries that were made when the verifier was built, each named `ENTRY/PATH`.
pub type Prebuilt = &'static [(&'static str, &'static [u8])];

#[derive(Debug)]
pub struct Cache {
    root: PathBuf,
    prebuilt: Prebuilt,
    _temporary: Option<TempDir>,
}

impl Cache {
    /// The folder that the user named, else the platform's cache folder, else one that lasts for
    /// this run only.
    pub fn open() -> Result<Cache, Error> {
        if let Some(chosen) = variable(CACHE_VARIABLE) {
            return Cache::at(&chosen);
        }
        let platform = variable("XDG_CACHE_HOME")
            .or_else(|| variable("LOCALAPPDATA"))
            .or_else(|| Some(env::home_dir()?.join(".cache")));
        if let Some(cache) = platform.and_then(|folder| Cache::at(&folder.join("rustydl")).ok()) {
            return Ok(cache);
        }
        let temporary = tempfile::tempdir().map_err(unusable(&env::temp_dir()))?;
        Ok(Cache { root: temporary.path().to_owned(), prebuilt: &[], _temporary: Some(temporary) })
    }

    pub fn at(folder: &Path) -> Result<Cache, Error> {
        let root = std::path::absolute(folder.join(LAYOUT)).map_err(unusable(folder))?;
        fs::create_dir_all(&root).map_err(unusable(folder))?;
        Ok(Cache { root, prebuilt: &[], _temporary: None })
    }

    pub(crate) fn with(self, prebuilt: Prebuilt) -> Cache {
        Cache { prebuilt, ..self }
    }

    /// The name and path of each file in the folders of the cache.
    pub(crate) fn files(&self) -> io::Result<Vec<(String, PathBuf)>> {
        let (mut files, mut folders) = (Vec::new(), vec![(String::new(), self.root.clone())]);
        while let Some((prefix, folder)) = folders.pop() {
            for entry in fs::read_dir(folder)? {
                let path = entry?.path();
                let name = format!("{prefix}{}", path.file_name().unwrap_or_default().display());
                if path.is_dir() {
                    folders.push((name + "/", path));
                } else if !prefix.is_empty() {
                    files.push((name, path));
                }
            }
        }
        files.sort();
        Ok(files)
    }

    /// The folder called `name`, which holds the files `expected`. If it does not, `fill` makes
    /// them in its first argument, which is then renamed to its second.
    pub(crate) fn folder(
        &self,
        name: &str,
        expected: &[&str],
        fill: impl FnOnce(&Path, &Path) -> Result<(), Error>,
    ) -> Result<PathBuf, Error> {
        let target = self.root.join(name);
        let complete = || expected.iter().all(|file| target.join(file).is_file());
        if complete() {
            return Ok(target);
        }
        let failed = unusable(&self.root);
        let lock = fs::File::create(self.root.join(format!("{name}.lock"))).map_err(&failed)?;
        // The lock saves duplicate work; the rename alone keeps the entry whole.
        let alone = lock.lock().is_ok();
        if complete() {
            return Ok(target);
        }
        let prefix = format!("{name}.partial");
        if alone {
            self.remove_starting_with(&prefix);
            let _ = fs::remove_dir_all(&target);
        }
        let staging =
            tempfile::Builder::new().prefix(&prefix).tempdir_in(&self.root).map_err(&failed)?;
        let within = |&(file, content): &(&'static str, &'static [u8])| {
            Some((file.strip_prefix(name)?.strip_prefix('/')?, content))
        };
        match self.prebuilt.iter().filter_map(within).collect::<Vec<_>>() {
            files if files.is_empty() => fill(staging.path(), &target)?,
            files => write_files(staging.path(), &files)?,
        }
        match fs::rename(staging.path(), &target) {
            Err(cause) if !complete() => Err(failed(cause)),
            _ => Ok(target),
        }
    }

    pub fn recall(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.root.join(name)).ok()
    }

    /// Keeps `text` for later runs if it can; losing it costs only time.
    pub fn remember(&self, name: &str, text: &str) {
        let path = self.root.join(name);
        let _ = path.parent().map(fs::create_dir_all);
        let _ = write_whole(&path, text);
    }

    fn remove_starting_with(&self, prefix: &str) {
        for entry in fs::read_dir(&self.root).into_iter().flatten().flatten() {
            if entry.file_name().to_string_lossy().starts_with(prefix) {
                let _ = fs::remove_dir_all(entry.path());
            }
        }
    }
}

pub(crate) fn write_files(folder: &Path, files: &[(&str, impl AsRef<[u8]>)]) -> Result<(), Error> {
    for (name, content) in files {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder)).map_err(unusable(folder))?;
        fs::write(path, content).map_err(unusable(folder))?;
    }
    Ok(())
}

/// Replaces the file at `path` in one step.
pub(crate) fn write_whole(path: &Path, text: &str) -> io::Result<()> {
    let mut file = NamedTempFile::new_in(path.parent().unwrap_or(path))?;
    file.write_all(text.as_bytes())?;
    file.persist(path)?;
    Ok(())
}

/// The name of the entry of this `kind` that depends on exactly `key`.
pub(crate) fn entry_name(kind: &str, key: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    format!("{kind}-{:016x}", hasher.finish())
}

pub(crate) fn unusable(path: &Path) -> impl Fn(io::Error) -> Error + use<> {
    let path = path.to_owned();
    move |cause| Error::Cache { path: path.clone(), cause }
}

pub(crate) fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU32, Ordering};

    use super::*;

    fn write_answer(folder: &Path, _: &Path) -> Result<(), Error> {
        fs::write(folder.join("answer"), "42").map_err(unusable(folder))
    }

    #[test]
    fn concurrent_runs_fill_an_entry_once() {
        let home = tempfile::tempdir().unwrap();
        let fills = AtomicU32::new(0);
        let run = || {
            let folder = Cache::at(home.path()).unwrap().folder("entry", &["answer"], |a, b| {
                fills.fetch_add(1, Ordering::SeqCst);
                write_answer(a, b)
            });
            assert_eq!(fs::read_to_string(folder.unwrap().join("answer")).unwrap(), "42");
        };
        std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(run))));
        assert_eq!(fills.into_inner(), 1);
    }

    #[test]
    fn what_a_killed_run_or_a_cleaner_left_is_replaced() {
        let home = tempfile::tempdir().unwrap();
        let cache = Cache::at(home.path()).unwrap();
        fs::create_dir_all(cache.root.join("entry.partialXYZ/half")).unwrap();
        fs::create_dir_all(cache.root.join("entry/stale")).unwrap();
        let folder = cache.folder("entry", &["answer"], write_answer).unwrap();
        assert!(folder.join("answer").exists() && !folder.join("stale").exists());
        assert!(!cache.root.join("entry.partialXYZ").exists());
    }

    #[test]
    fn a_prebuilt_entry_is_used_under_its_own_name_alone() {
        let home = tempfile::tempdir().unwrap();
        let cache = Cache::at(home.path()).unwrap().with(&[("entry-1/answer", b"41")]);
        let answer =
            |name| fs::read(cache.folder(name, &["answer"], write_answer).unwrap().join("answer"));
        assert_eq!(answer("entry-1").unwrap(), b"41");
        assert_eq!(answer("entry").unwrap(), b"42");
        assert_eq!(cache.files().unwrap()[0].0, "entry-1/answer");
    }

    #[test]
    fn a_failed_fill_leaves_no_entry() {
        let home = tempfile::tempdir().unwrap();
        let cache = Cache::at(home.path()).unwrap();
        let outcome = cache.folder("entry", &["answer"], |staging, target| {
            write_answer(staging, target)?;
            Err(Error::Compile(String::new()))
        });
        assert!(outcome.is_err() && !cache.root.join("entry").exists());
    }

    #[test]
    fn an_unusable_folder_is_named() {
        let file = NamedTempFile::new().unwrap();
        let message = Cache::at(file.path()).unwrap_err().to_string();
        assert!(message.contains(file.path().to_str().unwrap()), "{message}");
        assert!(message.contains(CACHE_VARIABLE), "{message}");
    }
}
