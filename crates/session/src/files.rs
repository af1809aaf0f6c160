//! Writing users' files so that a failed or killed run leaves the old content.

use std::io::Write;
use std::path::Path;
use std::sync::{PoisonError, RwLock};
use std::{fs, io};

static WRITES: RwLock<()> = RwLock::new(());

/// Replaces the file at `path` in one step, and creates its folder if need be. The error names
/// the path.
pub fn write_atomically(path: &Path, content: &[u8]) -> io::Result<()> {
    let _in_progress = WRITES.read().unwrap_or_else(PoisonError::into_inner);
    replace(path, content).map_err(|cause| {
        io::Error::new(cause.kind(), format!("cannot write {}: {cause}", path.display()))
    })
}

/// Waits for the writes in progress and holds back new ones while the result lives, so that the
/// process can end without leaving temporary files.
pub fn pause_writes() -> impl Sized {
    WRITES.write().unwrap_or_else(PoisonError::into_inner)
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A rename would put a plain file in the place of a pipe or a device.
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        return fs::write(path, content);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    // `File::create_new` gives the usual permissions, which a temporary file would not have.
    let mut file =
        tempfile::Builder::new().prefix(".rustydl").make_in(folder, |p| fs::File::create_new(p))?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file_mut().write_all(content)?;
    file.as_file().sync_data()?;
    file.persist(&path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_created_and_replaced_without_litter() {
        let home = tempfile::tempdir().unwrap();
        let path = home.path().join("new folder/a.txt");
        write_atomically(&path, b"one").unwrap();
        write_atomically(&path, b"two").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"two");
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }

    #[test]
    fn a_failure_names_the_path() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let error = write_atomically(&file.path().join("a.txt"), b"").unwrap_err().to_string();
        assert!(error.starts_with("cannot write") && error.contains("a.txt"), "{error}");
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_are_kept() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let home = tempfile::tempdir().unwrap();
        let (real, link) = (home.path().join("real"), home.path().join("link"));
        fs::write(&real, "old").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&real, &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"new");
        assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
    }
}
