//! Source files and places in them.

use std::fmt;

use crate::intern::{Interned, hash_of};

pub struct SourceData {
    pub path: String,
    pub text: String,
    /// Part of rustydl's own library. A failure inside it is reported at the user's call.
    pub is_model: bool,
    line_starts: Vec<u32>,
}

pub type Source = Interned<SourceData>;

impl Source {
    pub fn new(path: String, text: String, is_model: bool) -> Source {
        let breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Interned::unique(hash_of(&text.len()), SourceData { path, text, is_model, line_starts })
    }

    /// The byte offset of a line and a column of characters, both counted from 1.
    pub fn offset(self, line: u32, column: u32) -> u32 {
        let Some(&start) = self.line_starts.get(line.saturating_sub(1) as usize) else {
            return self.text.len() as u32;
        };
        let characters = self.text[start as usize..].chars();
        let before = characters.take(column.saturating_sub(1) as usize);
        start + before.map(|character| character.len_utf8() as u32).sum::<u32>()
    }

    /// The line and the column of characters at a byte offset, both counted from 1.
    pub fn position(self, offset: u32) -> (u32, u32) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = self.text.get(self.line_starts[line - 1] as usize..offset as usize);
        (line as u32, before.map_or(0, |text| text.chars().count()) as u32 + 1)
    }
}

/// A range of bytes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    pub source: Source,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn text(self) -> &'static str {
        self.source.data().text.get(self.start as usize..self.end as usize).unwrap_or("")
    }

    /// The line and column where it starts.
    pub fn position(self) -> (u32, u32) {
        self.source.position(self.start)
    }

    /// The text on one line, shortened to fit into a message.
    pub fn excerpt(self) -> String {
        const WIDTH: usize = 72;
        let words: Vec<&str> = self.text().split_whitespace().take(WIDTH).collect();
        let line = words.join(" ");
        match line.char_indices().nth(WIDTH) {
            Some((cut, _)) => format!("{} ..", line[..cut].trim_end()),
            None => line,
        }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.position();
        write!(f, "{}:{line}:{column}", self.source.path)
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
