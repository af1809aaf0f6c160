//! The little that the copies must know of the compiler's condensed text: sections, ids and spans.

use std::ops::Range;

use memchr::memmem;

use super::tokens::Position;
use crate::SECTION;

/// `DefId(0:7 ~ search[385e]::find)`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Id<'t> {
    pub number: u32,
    pub path: &'t str,
}

impl<'t> Id<'t> {
    fn last_segment(self) -> &'t str {
        self.path.rsplit_once("::").map_or("", |(_, last)| last)
    }

    pub fn parent(self) -> &'t str {
        self.path.rsplit_once("::").map_or("", |(parent, _)| parent)
    }

    pub fn is_constant(self) -> bool {
        self.last_segment().starts_with("{constant#")
    }

    /// Whether it is a closure or a constant without a name. It has a body and no declaration.
    pub fn is_anonymous(self) -> bool {
        self.is_constant() || self.last_segment().starts_with("{closure#")
    }

    pub fn is_lifetime(self) -> bool {
        self.last_segment().starts_with('\'')
    }

    pub fn item_above(self) -> &'t str {
        Id { path: self.parent(), ..self }.item()
    }

    /// The path of the item that it is, or that it is an anonymous part of.
    pub fn item(mut self) -> &'t str {
        while self.is_anonymous() {
            self.path = self.parent();
        }
        self.path
    }
}

/// One definition, from its mark on.
#[derive(Clone, Copy)]
pub(super) struct Section<'t> {
    pub id: Id<'t>,
    pub text: &'t str,
}

impl<'t> Section<'t> {
    /// What kind of item it declares: `Mod`, `Struct` and so on. Empty for a member of another.
    pub fn kind(self) -> &'t str {
        let mut lines = self.text.lines().skip_while(|line| !line.starts_with("node: Item("));
        let kind = lines.find_map(|line| line.strip_prefix("kind: ")).unwrap_or_default();
        &kind[..kind.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(0)]
    }

    pub fn is_function(self) -> bool {
        self.text.contains("FnSig {\n")
    }

    /// The last span of a declaration is that of the whole item.
    pub fn extent(self) -> Option<Span<'t>> {
        self.text.lines().rev().find_map(Span::of_line)
    }

    pub fn spans(self) -> impl Iterator<Item = Span<'t>> {
        self.text.lines().filter_map(Span::of_line)
    }

    /// What a body says of its own type, before its code.
    pub fn signature(self) -> Option<&'t str> {
        self.text.split_once("\narms: [").map(|(signature, _)| signature)
    }
}

pub(super) fn sections(text: &str) -> Option<Vec<Section<'_>>> {
    let mut starts: Vec<usize> = memchr::memchr_iter(SECTION as u8, text.as_bytes()).collect();
    starts.push(text.len());
    let section = |bounds: &[usize]| {
        let text = &text[bounds[0]..bounds[1]];
        Some(Section { id: id_at(text, text.find(" ~ ")?)?.0, text })
    };
    starts.windows(2).map(section).collect()
}

/// The id whose ` ~ ` is at `tilde`, and where its number is written.
fn id_at(text: &str, tilde: usize) -> Option<(Id<'_>, Range<usize>)> {
    let is_digit = |c: char| c.is_ascii_digit();
    let before = text[..tilde].trim_end_matches(is_digit);
    before.strip_suffix(':')?.trim_end_matches(is_digit).strip_suffix("DefId(")?;
    let (rest, mut depth) = (&text[tilde + " ~ ".len()..], 1);
    // The path of a parameter `impl Fn(u8)` has brackets of its own.
    let end = memchr::memchr2_iter(b'(', b')', rest.as_bytes()).find(|&at| {
        depth += if rest.as_bytes()[at] == b'(' { 1 } else { -1 };
        depth == 0
    })?;
    let digits = before.len()..tilde;
    Some((Id { number: text[digits.clone()].parse().ok()?, path: &rest[..end] }, digits))
}

/// Each id of the crate `root`, with the place of its number. A string that the program holds is
/// printed on a line of its own, and stays out.
pub(super) fn ids<'t>(text: &'t str, root: &str) -> Vec<(Id<'t>, Range<usize>)> {
    let is_in_string = |at| {
        let line = memchr::memrchr(b'\n', &text.as_bytes()[..at]).map_or(0, |end| end + 1);
        text[line..].starts_with('"')
    };
    let start = format!(" ~ {root}");
    let tildes = memmem::find_iter(text.as_bytes(), &start).filter(|&at| !is_in_string(at));
    tildes.filter_map(|tilde| id_at(text, tilde)).collect()
}

/// `text` with another number in each id of the crate `root`.
pub(super) fn renumbered<'t>(
    text: &'t str,
    root: &str,
    mut number_of: impl FnMut(Id<'t>) -> Option<u32>,
) -> Option<String> {
    let (mut out, mut done) = (String::with_capacity(text.len() + text.len() / 64), 0);
    for (id, digits) in ids(text, root) {
        out.extend([&text[done..digits.start], &number_of(id)?.to_string()]);
        done = digits.end;
    }
    Some(out + &text[done..])
}

/// `span: src/a.rs:2:31: 2:32 (#0),`
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Span<'t> {
    pub file: &'t str,
    pub start: Position,
    pub end: Position,
    pub is_from_macro: bool,
}

/// The length of the `span: ` or `inner_span: ` that a line starts with, or 0.
pub(super) fn label_length(line: &str) -> usize {
    let name = line.bytes().take_while(|byte| matches!(byte, b'a'..=b'z' | b'_')).count();
    if line[name..].starts_with(": ") { name + 2 } else { 0 }
}

impl<'t> Span<'t> {
    pub fn of_line(line: &'t str) -> Option<Span<'t>> {
        let (place, context) = line[label_length(line)..].strip_suffix("),")?.rsplit_once(" (#")?;
        let number = |text: &'t str| {
            let (rest, digits) = text.rsplit_once(':')?;
            Some((rest, digits.trim_ascii_start().parse().ok()?))
        };
        let (rest, end_column) = number(place)?;
        let (rest, end_line) = number(rest)?;
        let (rest, column) = number(rest)?;
        let (file, line) = number(rest)?;
        let is_from_macro = context != "0";
        Some(Span { file, start: (line, column), end: (end_line, end_column), is_from_macro })
    }

    /// As it is written after its label.
    pub fn text(self) -> String {
        let Span { file, start: (line, column), end: (end_line, end_column), is_from_macro } = self;
        format!("{file}:{line}:{column}: {end_line}:{end_column} (#{}),", u8::from(is_from_macro))
    }
}
