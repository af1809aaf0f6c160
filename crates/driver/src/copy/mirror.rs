//! The files of a crate in a temporary folder, laid out as the real ones are.

use std::path::{Component, Path, PathBuf};
use std::{env, fs};

use tempfile::TempDir;

use crate::Error;
use crate::cache::unusable;

pub(crate) struct Mirror {
    folder: TempDir,
}

impl Mirror {
    /// The names of `files` are relative to `directory`, unless they are absolute.
    pub fn new<'f>(
        directory: &Path,
        files: impl IntoIterator<Item = (&'f str, impl AsRef<[u8]>)>,
    ) -> Result<Mirror, Error> {
        let mirror = Mirror { folder: tempfile::tempdir().map_err(unusable(&env::temp_dir()))? };
        let directory = mirror.of(directory)?;
        fs::create_dir_all(&directory).map_err(unusable(&directory))?;
        for (name, content) in files {
            let copy = match Path::new(name).is_relative() {
                true => directory.join(name),
                false => mirror.of(Path::new(name))?,
            };
            let refused =
                |why: &str| Error::Tool { task: format!("copy {name}"), output: why.into() };
            if !mirror.holds(&copy) {
                return Err(refused("its path leads above the root of the file system"));
            }
            fs::create_dir_all(copy.parent().unwrap_or(&copy)).map_err(unusable(&copy))?;
            if fs::read(&copy).is_ok_and(|written| written != content.as_ref()) {
                return Err(refused("the crate includes it by two paths"));
            }
            fs::write(&copy, content).map_err(unusable(&copy))?;
        }
        Ok(mirror)
    }

    /// What stands before the absolute path of a file to give that of its copy.
    pub fn prefix(&self) -> String {
        self.folder.path().display().to_string()
    }

    pub fn of(&self, path: &Path) -> Result<PathBuf, Error> {
        let path = std::path::absolute(path).map_err(unusable(path))?;
        let is_step = |part: &Component| !matches!(part, Component::Prefix(_) | Component::RootDir);
        Ok(self.folder.path().components().chain(path.components().filter(is_step)).collect())
    }

    /// `/../a.rs` is `/a.rs`, but its copy would lie outside the folder.
    fn holds(&self, copy: &Path) -> bool {
        let mut steps = copy.components().skip(self.folder.path().components().count());
        let step = |depth: usize, part| match part {
            Component::ParentDir => depth.checked_sub(1),
            _ => Some(depth + 1),
        };
        steps.try_fold(0, step).is_some()
    }
}
