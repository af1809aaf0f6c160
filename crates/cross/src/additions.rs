//! Puts added code into copies of a crate's files.

use std::collections::BTreeSet;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use rustydl_logic::Source;

use crate::native::Site;

/// The file, as rustc names it, and the bytes that an addition takes there.
pub(crate) type Extent = (String, Range<usize>);

/// The new text of each file that gets additions, and the extent of each of those.
pub(crate) fn extended(
    directory: &Path,
    additions: &[(&Site, &str)],
) -> (Vec<(PathBuf, String)>, Vec<Extent>) {
    let (mut files, mut extents) = (Vec::new(), vec![Extent::default(); additions.len()]);
    for file in additions.iter().map(|it| &it.0.file).collect::<BTreeSet<_>>() {
        let path = directory.join(file);
        // Pieces for a file that is gone are left out, and their cases then say so.
        let Ok(text) = fs::read_to_string(&path) else { continue };
        let old = format!("{}\n", text.strip_prefix('\u{feff}').unwrap_or(&text));
        let source = Source::new(file.clone(), old.clone(), false);
        let offset = |site: &Site| {
            site.position.map_or(old.len(), |(line, column)| source.offset(line, column) as usize)
        };
        let mut own: Vec<_> =
            additions.iter().enumerate().filter(|(_, it)| it.0.file == *file).collect();
        own.sort_by_key(|(_, it)| offset(it.0));
        let (mut new, mut copied) = (String::new(), 0);
        for (at, &(site, addition)) in own {
            new += &old[copied..offset(site)];
            copied = offset(site);
            extents[at] = (file.clone(), new.len()..new.len() + addition.len());
            new += addition;
        }
        files.push((path, new + &old[copied..]));
    }
    (files, extents)
}
