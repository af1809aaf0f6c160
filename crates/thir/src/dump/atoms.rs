//! Values that rustc prints on one line: identifiers, spans, scalars and strings.

use std::sync::Arc;

use super::tree::{Node, Read, unreadable};
use crate::thir::{Local, Span};
use crate::types::DefId;

/// `DefId(2:4302 ~ core[c1f1]::ops::function::FnMut)`. The crate's number differs between dumps.
pub fn def_id(text: &str) -> Read<DefId> {
    let inner = text.strip_prefix("DefId(").and_then(|rest| rest.strip_suffix(')'));
    let parts = inner.and_then(|inner| inner.split_once(':')?.1.split_once(' '));
    match parts.and_then(|(index, rest)| Some((index, rest.strip_prefix("~ ")?))) {
        Some((index, path)) if let Ok(index) = index.parse() => Ok(DefId::new(index, path)),
        _ => unreadable("a definition's identifier", text),
    }
}

/// `LocalVarId(HirId(DefId(..).4))`. A function and its closures number their locals together.
pub fn local(node: Node) -> Read<Local> {
    let number = node.child(0)?.head().strip_suffix(')').and_then(|id| id.rsplit_once(")."));
    number
        .and_then(|(_, n)| n.parse().ok())
        .map_or_else(|| node.unexpected("a variable"), |n| Ok(Local(n)))
}

/// `name#3`, where the number tells macro expansions apart.
pub fn identifier(node: Node) -> Arc<str> {
    let text = node.head();
    let name = text.rsplit_once('#').map_or(text, |(name, _)| name);
    name.strip_prefix("r#").unwrap_or(name).into()
}

/// Reads spans, sharing the name of a file between them.
#[derive(Default)]
pub struct Spans {
    files: Vec<Arc<str>>,
}

impl Spans {
    /// `src/a.rs:2:31: 2:32 (#0)`, or `no-location (#0)`.
    pub fn read(&mut self, node: Node) -> Option<Span> {
        let mut rest = node.head().strip_suffix(')')?;
        let expansion = pop_number(&mut rest, " (#")?;
        let end_column = pop_number(&mut rest, ":")?;
        let end_line = pop_number(&mut rest, ": ")?;
        let column = pop_number(&mut rest, ":")?;
        let line = pop_number(&mut rest, ":")?;
        let known = self.files.iter().position(|file| **file == *rest).unwrap_or_else(|| {
            self.files.push(rest.into());
            self.files.len() - 1
        });
        let file = self.files[known].clone();
        Some(Span {
            file,
            start: (line, column),
            end: (end_line, end_column),
            from_macro: expansion != 0,
        })
    }
}

/// Moves each `file:2:31` and `file:2:31: 2:32` in `text` to where `origin` says that it came from.
/// It also learns whether the position ends a span.
pub fn map_positions<'o>(
    text: &str,
    file: &str,
    origin: impl Fn((u32, u32), bool) -> (&'o str, (u32, u32)),
) -> String {
    fn position<'t>(text: &'t str, before: &str) -> Option<((u32, u32), &'t str)> {
        let number = |text: &'t str| {
            let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
            Some((text[..text.len() - rest.len()].parse().ok()?, rest))
        };
        let (line, rest) = number(text.strip_prefix(before)?)?;
        let (column, rest) = number(rest.strip_prefix(':')?)?;
        Some(((line, column), rest))
    }
    let (mut out, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((before, after)) = rest.split_once(file) {
        out.push_str(before);
        let is_whole = !before.ends_with(['/', '\\', '_', '-'])
            && !before.ends_with(char::is_alphabetic)
            || before.ends_with("\x1b[0m");
        let Some((start, after)) = position(after, ":").filter(|_| is_whole) else {
            out.push_str(file);
            rest = after;
            continue;
        };
        let (name, start) = origin(start, false);
        out.push_str(&format!("{name}:{}:{}", start.0, start.1));
        rest = after;
        if let Some((end, after)) = position(after, ": ") {
            let end = Some(origin(end, true))
                .filter(|end| end.0 == name)
                .map_or(start, |end| end.1.max(start));
            out.push_str(&format!(": {}:{}", end.0, end.1));
            rest = after;
        }
    }
    out + rest
}

fn pop_number(text: &mut &str, separator: &str) -> Option<u32> {
    let bytes = text.as_bytes();
    let mut start = bytes.len();
    while start > 0 && bytes[start - 1].is_ascii_digit() {
        start -= 1;
    }
    let number = text[start..].parse().ok()?;
    *text = text[..start].strip_suffix(separator)?;
    Some(number)
}

/// The bits of a scalar, and how many there are.
pub fn scalar(text: &str) -> Read<(u128, u32)> {
    match text.strip_prefix("0x").map(|digits| (u128::from_str_radix(digits, 16), digits.len())) {
        Some((Ok(bits), digits @ 1..=32)) => Ok((bits, digits as u32 * 4)),
        _ => unreadable("a scalar", text),
    }
}

/// The contents of a string or character as `Debug` quotes it.
pub fn quoted(text: &str, quote: char) -> Read<String> {
    let inner = text.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote));
    inner.and_then(unescape).map_or_else(|| unreadable("a quoted text", text), Ok)
}

fn unescape(text: &str) -> Option<String> {
    let mut out = String::new();
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        out.push(match c {
            '\\' => match chars.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                '0' => '\0',
                'u' => {
                    let (digits, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
                    chars = rest.chars();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                escaped @ ('\\' | '\'' | '"') => escaped,
                _ => return None,
            },
            plain => plain,
        });
    }
    Some(out)
}
