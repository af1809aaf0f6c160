//! A view of the file system in which a few files have other contents. All else is a link to the
//! real thing, so `mod`, `#[path]` and `include!` find what they always find.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use tempfile::TempDir;

pub(crate) struct Mirror(TempDir);

impl Mirror {
    /// All paths are absolute. `folder` is mirrored even if it holds none of the files.
    pub fn new(within: &Path, folder: &Path, files: &[(PathBuf, String)]) -> io::Result<Mirror> {
        let mirror = Mirror(tempfile::tempdir_in(within)?);
        let mut folders = BTreeSet::new();
        let parents = files.iter().filter_map(|(file, _)| file.parent());
        for path in parents.chain([folder]) {
            folders.extend(path.ancestors().map(without_dots));
        }
        for folder in &folders {
            fs::create_dir_all(mirror.path_of(folder))?;
        }
        // No link exists yet, so no write can reach a real file.
        for (file, text) in files {
            fs::write(mirror.path_of(&without_dots(file)), text)?;
        }
        for entry in folders.iter().flat_map(fs::read_dir).flatten().flatten() {
            // It fails where the mirror has an entry of its own.
            let _ = link(&entry.path(), &mirror.path_of(&entry.path()));
        }
        Ok(mirror)
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path_of(&self, real: &Path) -> PathBuf {
        let is_step = |part: &Component| !matches!(part, Component::Prefix(_) | Component::RootDir);
        self.root().components().chain(real.components().filter(is_step)).collect()
    }
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => _ = plain.pop(),
            part => plain.push(part),
        }
    }
    plain
}

#[cfg(unix)]
fn link(real: &Path, at: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(real, at)
}

#[cfg(not(unix))]
fn link(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
