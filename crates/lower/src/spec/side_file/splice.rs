//! Puts text into source files without moving any line, and tells where each position came from.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustydl_logic::Source;

use super::parse::Text;

struct Insertion {
    /// The offset in the real file; `None` is its end.
    at: Option<usize>,
    text: String,
    /// The offset in the side file, if the text is from there.
    origin: Option<usize>,
}

pub(super) struct Splices {
    root: PathBuf,
    side: Source,
    sources: BTreeMap<String, Source>,
    insertions: BTreeMap<String, Vec<Insertion>>,
}

/// A file with its insertions.
pub(super) struct File {
    spliced: Source,
    /// From each offset of the spliced text on: the file that it comes from, the offset there, and
    /// whether the text really is there.
    pieces: Vec<(u32, Source, u32, bool)>,
}

impl Splices {
    pub fn new(root: &Path, side: Source) -> Splices {
        Splices { root: root.into(), side, sources: BTreeMap::new(), insertions: BTreeMap::new() }
    }

    pub fn source(&mut self, file: &str) -> Result<Source, String> {
        if let Some(source) = self.sources.get(file) {
            return Ok(*source);
        }
        let text = std::fs::read_to_string(self.root.join(file));
        let text = text.map_err(|cause| format!("cannot read {file}: {cause}"))?;
        let text = text.strip_prefix('\u{feff}').unwrap_or(&text).to_owned();
        Ok(*self.sources.entry(file.into()).or_insert(Source::new(file.into(), text, false)))
    }

    /// Inserts tokens of the side file, with blanks for all that is between them.
    pub fn insert(&mut self, file: &str, at: usize, tokens: &Text) {
        let (mut text, mut origin) = (String::new(), 0);
        for token in tokens {
            // Each stretch keeps its length, so that its offsets can be taken back.
            if text.is_empty() {
                origin = token.start;
            }
            let gap = token.start.saturating_sub(origin + text.len());
            text.extend(std::iter::repeat_n(' ', gap));
            text.push_str(&self.side.text[token.clone()]);
        }
        if !text.is_empty() {
            self.add(file, Insertion { at: Some(at), text: text + " ", origin: Some(origin) });
        }
    }

    pub fn insert_own(&mut self, file: &str, at: usize, text: &str) {
        self.add(file, Insertion { at: Some(at), text: text.into(), origin: None });
    }

    pub fn append(&mut self, file: &str, text: &str) {
        self.add(file, Insertion { at: None, text: text.into(), origin: None });
    }

    fn add(&mut self, file: &str, insertion: Insertion) {
        self.insertions.entry(file.into()).or_default().push(insertion);
    }

    pub fn finish(mut self) -> Result<Vec<File>, String> {
        let mut files = Vec::new();
        for (name, mut insertions) in std::mem::take(&mut self.insertions) {
            let real = self.source(&name)?;
            insertions.sort_by_key(|insertion| insertion.at.unwrap_or(usize::MAX));
            let (mut text, mut pieces, mut copied) = (String::new(), Vec::new(), 0);
            for insertion in insertions {
                let at = insertion.at.unwrap_or(real.text.len());
                pieces.push((text.len() as u32, real, copied as u32, true));
                text.push_str(&real.text[copied..at]);
                copied = at;
                pieces.push(match insertion.origin {
                    Some(origin) => (text.len() as u32, self.side, origin as u32, true),
                    None => (text.len() as u32, real, at as u32, false),
                });
                text.push_str(&insertion.text);
            }
            pieces.push((text.len() as u32, real, copied as u32, true));
            text.push_str(&real.text[copied..]);
            files.push(File { spliced: Source::new(name, text, false), pieces });
        }
        Ok(files)
    }
}

impl File {
    pub fn name(&self) -> &str {
        &self.spliced.data().path
    }

    pub fn text(&self) -> &str {
        &self.spliced.data().text
    }

    /// The end of a span belongs to what comes before it.
    pub fn origin(&self, (line, column): (u32, u32), is_end: bool) -> (&str, (u32, u32)) {
        let offset = self.spliced.offset(line, column);
        let after = self.pieces.partition_point(|piece| piece.0 + u32::from(is_end) <= offset);
        let (start, source, origin, is_there) = self.pieces[after.saturating_sub(1)];
        let moved = if is_there { origin + offset - start } else { origin };
        (&source.data().path, source.position(moved))
    }
}
