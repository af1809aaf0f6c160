//! A source file as the compiler's own lexer reads it, with its brackets matched.

use std::ops::Range;

use ra_ap_rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind, strip_shebang, tokenize};

/// A line and a column as spans count them: from 1, and in characters.
pub(super) type Position = (u32, u32);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Word,
    DocComment,
    Other,
}

struct Token {
    kind: Kind,
    bytes: Range<usize>,
    position: Position,
    /// The token after it or, if it opens a group, after the group.
    next: usize,
}

/// Tokens are named by their index. Each sign is one: `->` is two.
pub(super) struct Tokens<'t> {
    text: &'t str,
    list: Vec<Token>,
}

impl<'t> Tokens<'t> {
    /// `None` if the text is malformed, or if its tokens depend on the edition.
    pub fn of(text: &'t str) -> Option<Tokens<'t>> {
        let mark = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        let mut start = mark + strip_shebang(&text[mark..]).unwrap_or(0);
        let (mut list, mut open) = (Vec::<Token>::new(), Vec::new());
        let mut position = (1, 1);
        for token in tokenize(&text[start..], FrontmatterAllowed::No) {
            let bytes = start..start + token.len as usize;
            let written = &text[bytes.clone()];
            start = bytes.end;
            let kind = match token.kind {
                TokenKind::Whitespace
                | TokenKind::LineComment { doc_style: None }
                | TokenKind::BlockComment { doc_style: None, .. } => None,
                TokenKind::LineComment { .. } | TokenKind::BlockComment { .. } => {
                    Some(Kind::DocComment)
                }
                TokenKind::Ident | TokenKind::RawIdent | TokenKind::UnknownPrefix => {
                    Some(Kind::Word)
                }
                TokenKind::Unknown
                | TokenKind::GuardedStrPrefix
                | TokenKind::RawLifetime
                | TokenKind::Literal { kind: LiteralKind::RawCStr { .. }, .. } => return None,
                TokenKind::OpenParen | TokenKind::OpenBracket | TokenKind::OpenBrace => {
                    open.push(list.len());
                    Some(Kind::Other)
                }
                TokenKind::CloseParen | TokenKind::CloseBracket | TokenKind::CloseBrace => {
                    list[open.pop()?].next = list.len() + 1;
                    Some(Kind::Other)
                }
                _ => Some(Kind::Other),
            };
            if let Some(kind) = kind {
                list.push(Token { kind, bytes, position, next: list.len() + 1 });
            }
            position = advanced(position, written);
        }
        open.is_empty().then_some(Tokens { text, list })
    }

    pub fn all(&self) -> Range<usize> {
        0..self.list.len()
    }

    /// Empty beyond the end.
    pub fn at(&self, token: usize) -> &'t str {
        self.list.get(token).map_or("", |token| &self.text[token.bytes.clone()])
    }

    pub fn is_word(&self, token: usize) -> bool {
        self.list.get(token).is_some_and(|token| token.kind == Kind::Word)
    }

    pub fn is_doc_comment(&self, token: usize) -> bool {
        self.list.get(token).is_some_and(|token| token.kind == Kind::DocComment)
    }

    /// Without the `r#` of a raw identifier.
    pub fn name(&self, token: usize) -> &'t str {
        self.at(token).strip_prefix("r#").unwrap_or(self.at(token))
    }

    pub fn are_at(&self, start: usize, expected: &[&str]) -> bool {
        (start..).zip(expected).all(|(token, text)| self.at(token) == *text)
    }

    pub fn opens_group(&self, token: usize) -> bool {
        matches!(self.at(token), "(" | "[" | "{")
    }

    /// The white space and comments before it.
    pub fn gap_before(&self, token: usize) -> &'t str {
        let start = token.checked_sub(1).map_or(0, |last| self.list[last].bytes.end);
        &self.text[start..self.list[token].bytes.start]
    }

    /// All that is written from the first of some tokens to the last.
    pub fn text_of(&self, range: &Range<usize>) -> &'t str {
        &self.text[self.list[range.start].bytes.start..self.list[range.end - 1].bytes.end]
    }

    pub fn position(&self, token: usize) -> Position {
        self.list[token].position
    }

    pub fn next(&self, token: usize) -> usize {
        self.list.get(token).map_or(token + 1, |token| token.next)
    }

    /// The tokens between the bracket `open` and its partner.
    pub fn inside(&self, open: usize) -> Range<usize> {
        open + 1..self.next(open) - 1
    }

    /// The tokens of `range` that lie in none of its groups, and the bracket that opens each group.
    pub fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(range.start), |&token| Some(self.next(token)))
            .take_while(move |&token| token < range.end)
    }

    /// The parts of `range` between its commas.
    pub fn split_at_commas(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let commas = self.outermost(range.clone()).filter(|&token| self.at(token) == ",");
        let (mut parts, mut start) = (Vec::new(), range.start);
        for end in commas.chain([range.end]) {
            parts.push(start..end);
            start = end + 1;
        }
        parts.retain(|part| !part.is_empty());
        parts
    }

    /// The text with each range of tokens blanked, and a filler at its start if there is room. All
    /// else keeps its line and column. The ranges do not overlap, and each has a token on both sides.
    pub fn blanked(&self, mut blanks: Vec<(Range<usize>, &str)>) -> String {
        blanks.sort_by_key(|(range, _)| range.start);
        let (mut copy, mut done) = (String::with_capacity(self.text.len()), 0);
        for (range, filler) in blanks {
            let (start, end) =
                (self.list[range.start - 1].bytes.end, self.list[range.end].bytes.start);
            let start = start.max(done);
            let (lines, column) = advanced((0, 1), &self.text[start..end]);
            let taken = if lines == 0 { filler.len() } else { 0 };
            let Some(spaces) = (column as usize - 1).checked_sub(taken) else { continue };
            copy.extend([&self.text[done..start], filler]);
            copy.extend(std::iter::repeat_n('\n', lines as usize));
            copy.extend(std::iter::repeat_n(' ', spaces));
            done = end;
        }
        copy + &self.text[done..]
    }
}

fn advanced((mut line, mut column): Position, text: &str) -> Position {
    for character in text.chars() {
        (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
    }
    (line, column)
}
