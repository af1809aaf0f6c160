//! The trees of a crate between runs, with the sources that they were printed from.

use std::fs;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::copy::File;
use crate::dump::Trees;

pub(super) struct Saved {
    /// Changes when cargo compiles the crate again.
    pub build: String,
    /// Empty if they are not known.
    pub files: Vec<File>,
    pub trees: Trees,
}

const RENUMBERED: &[u8] = b"renumbered";

/// `None` unless the file at `path` is whole and was written with this `key`.
pub(super) fn read(path: &Path, key: &str) -> Option<Saved> {
    let mut file = BufReader::new(fs::File::open(path).ok()?);
    let text = |file: &mut _| String::from_utf8(field(file)?).ok();
    text(&mut file).filter(|written| written == key)?;
    let (build, is_renumbered) = (text(&mut file)?, field(&mut file)? == RENUMBERED);
    let trees = Trees { thir: text(&mut file)?, hir: text(&mut file)?, is_renumbered };
    let count: usize = text(&mut file)?.parse().ok()?;
    let files =
        (0..count).map(|_| Some(File { name: text(&mut file)?, content: field(&mut file)? }));
    Some(Saved { build, files: files.collect::<Option<_>>()?, trees })
}

/// A line with a length, and then so many bytes.
fn field(file: &mut BufReader<fs::File>) -> Option<Vec<u8>> {
    let mut line = String::new();
    file.by_ref().take(32).read_line(&mut line).ok()?;
    let length: u64 = line.trim_end().parse().ok()?;
    let size = file.get_ref().metadata().ok()?.len();
    let mut bytes = Vec::with_capacity(length.min(size).try_into().ok()?);
    (file.by_ref().take(length).read_to_end(&mut bytes).ok()? as u64 == length).then_some(bytes)
}

/// Replaces the file at `path` in one step.
pub(super) fn write(path: &Path, key: &str, saved: &Saved) -> io::Result<()> {
    let Saved { build, files, trees: Trees { thir, hir, is_renumbered } } = saved;
    let (numbering, count) =
        (if *is_renumbered { RENUMBERED } else { b"" }, files.len().to_string());
    let head = [
        key.as_bytes(),
        build.as_bytes(),
        numbering,
        thir.as_bytes(),
        hir.as_bytes(),
        count.as_bytes(),
    ];
    let mut file = BufWriter::new(NamedTempFile::new_in(path.parent().unwrap_or(path))?);
    for field in
        head.into_iter().chain(files.iter().flat_map(|it| [it.name.as_bytes(), &it.content]))
    {
        writeln!(file, "{}", field.len())?;
        file.write_all(field)?;
    }
    file.into_inner()?.persist(path)?;
    Ok(())
}
