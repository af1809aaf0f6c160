//! Places in the source. rustc prints where a macro is defined and not where it is used, so the
//! use is found in the text: it is the next one after what has been lowered so far.

use std::sync::Arc;

use rustydl_logic::{Source, Span};

use super::{Lowered, Lowerer, Lowering};
use crate::driver::Role;
use crate::items::ItemKind;
use crate::thir;
use crate::types::DefId;

/// Each level takes some stack.
const MAX_DEPTH: u32 = 2500;

pub(super) struct Position {
    pub span: Option<Span>,
    /// The function's own file.
    file: Option<(Arc<str>, Source)>,
    /// Whether `span` is that of a macro's use.
    in_macro: bool,
    /// The offset up to which the text has been lowered.
    cursor: u32,
}

impl Position {
    pub fn new(lowerer: &Lowerer, item: &DefId) -> Position {
        let span = lowerer.span_of(item);
        let file = lowerer
            .declared_at(item)
            .zip(span)
            .map(|(printed, span)| (printed.file.clone(), span.source));
        Position { span, file, in_macro: false, cursor: 0 }
    }

    fn own(&self, printed: Option<&thir::Span>) -> Option<Span> {
        let (name, source) = self.file.as_ref()?;
        printed.filter(|span| span.file == *name).map(|span| locate(*source, span))
    }
}

fn locate(source: Source, span: &thir::Span) -> Span {
    Span {
        source,
        start: source.offset(span.start.0, span.start.1),
        end: source.offset(span.end.0, span.end.1),
    }
}

impl Lowerer {
    fn declared_at(&self, item: &DefId) -> Option<&thir::Span> {
        let item = self.crates().item(item).ok()?;
        match &item.kind {
            ItemKind::Fn { span, .. } => span.as_ref(),
            _ => item.span.as_ref(),
        }
    }

    /// Where an item is declared; for a function, its signature.
    pub fn span_of(&self, item: &DefId) -> Option<Span> {
        self.in_source(item, self.declared_at(item)?)
    }

    /// A place in any file that the crate of `item` was compiled from.
    pub(super) fn in_source(&self, item: &DefId, printed: &thir::Span) -> Option<Span> {
        let krate = self.crates().crate_of(item)?;
        let source = self.sources.get(&(krate.root.clone(), printed.file.clone()), || {
            let text = std::fs::read_to_string(krate.dump.root.join(&*printed.file)).ok()?;
            Some(source(
                &printed.file,
                &text,
                matches!(krate.dump.role, Role::Models | Role::Contracts),
            ))
        });
        source.map(|source| locate(source, printed))
    }

    pub fn provide_side_file(&self, source: Source) {
        self.spec.side_file.get_or_init(|| source);
        self.sources.get(&(self.crates().user().root.clone(), source.path.as_str().into()), || {
            Some(source)
        });
    }

    /// Supplies the text of a file of the user's crate that is not on disk.
    pub fn provide_source(&self, file: &str, text: &str) {
        self.sources.get(&(self.crates().user().root.clone(), file.into()), || {
            Some(source(file, text, false))
        });
    }
}

/// rustc does not count a byte-order mark as a column.
fn source(file: &str, text: &str, is_model: bool) -> Source {
    Source::new(file.to_owned(), text.strip_prefix('\u{feff}').unwrap_or(text).to_owned(), is_model)
}

impl Lowering<'_> {
    /// The place that rustc printed, if it is in the function's own file or the side file.
    pub fn locate(&self, printed: Option<&thir::Span>) -> Option<Span> {
        self.position.own(printed).or_else(|| {
            let side_file = *self.lowerer.spec.side_file.get()?;
            printed.filter(|span| *span.file == side_file.path).map(|span| locate(side_file, span))
        })
    }

    /// Runs `lower` with the current span set to `printed`, or to the use of the macro that wrote it.
    pub fn at<T>(
        &mut self,
        printed: Option<&thir::Span>,
        lower: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<T> {
        let Position { span: outer, in_macro, cursor, .. } = self.position;
        let own = self.locate(printed);
        let entered = own
            .or_else(|| next_macro_use(outer.filter(|_| !in_macro && printed.is_some())?, cursor));
        if let Some(span) = entered {
            (self.position.span, self.position.in_macro, self.position.cursor) =
                (entered, own.is_none(), span.start);
        }
        self.depth += 1;
        let result = match self.depth {
            MAX_DEPTH.. => {
                self.unsupported(format!("expressions nested more than {MAX_DEPTH} deep"))
            }
            _ => lower(self),
        };
        self.depth -= 1;
        (self.position.span, self.position.in_macro) = (outer, in_macro);
        self.position.cursor = entered.map_or(self.position.cursor, |span| span.end);
        result
    }
}

/// The first `name!(..)` in `within` from `cursor` on, or else from its start.
fn next_macro_use(within: Span, cursor: u32) -> Option<Span> {
    let search = |from: u32| {
        let (start, end) = first_macro_use(Span { start: from, ..within }.text())?;
        Some(Span { start: from + start as u32, end: from + end as u32, ..within })
    };
    (within.start..within.end)
        .contains(&cursor)
        .then(|| search(cursor))
        .flatten()
        .or_else(|| search(within.start))
}

fn first_macro_use(text: &str) -> Option<(usize, usize)> {
    let mut code = code_characters(text);
    let start = code.by_ref().filter(|&(_, character)| character == '!').find_map(|(at, _)| {
        let before =
            text[..at].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == ':');
        let is_name =
            !matches!(&text[before.len()..at], "" | "if" | "while" | "match" | "return" | "break");
        (is_name && text[at + 1..].trim_start().starts_with(['(', '[', '{']))
            .then_some(before.len())
    })?;
    let mut open = 0usize;
    let closes = |&(_, character): &(usize, char)| {
        open += usize::from(matches!(character, '(' | '[' | '{'));
        open -= usize::from(matches!(character, ')' | ']' | '}'));
        open == 0 && !character.is_whitespace()
    };
    code.find(closes).map(|(at, _)| (start, at + 1))
}

/// The characters outside comments, strings and character literals, with their offsets.
fn code_characters(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = &text[at..];
            let through =
                |end: &str| rest[1..].find(end).map_or(rest.len(), |found| 1 + found + end.len());
            at += match rest.as_bytes() {
                [b'/', b'/', ..] => through("\n"),
                [b'/', b'*', ..] => through("*/"),
                [b'r', b'#', b'"', ..] => {
                    rest[3..].find("\"#").map_or(rest.len(), |found| found + 5)
                }
                [b'\'', b'\\', _, b'\'', ..] => 4,
                [b'\'', _, b'\'', ..] => 3,
                [b'"', inside @ ..] => {
                    let mut escaped = false;
                    let ends = |&byte: &u8| {
                        let was_escaped = escaped;
                        escaped = !escaped && byte == b'\\';
                        !was_escaped && byte == b'"'
                    };
                    inside.iter().position(ends).map_or(rest.len(), |found| found + 2)
                }
                _ => {
                    let character = rest.chars().next()?;
                    at += character.len_utf8();
                    return Some((at - character.len_utf8(), character));
                }
            };
        }
    })
}
