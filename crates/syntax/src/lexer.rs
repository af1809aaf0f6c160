//! Tokens. The Rust text of a modality is one token, which can be split again.

use rustydl_logic::Span;

use crate::error::{Result, fail};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Kind {
    Name,
    /// A word after a backslash, or what opens a modality.
    Keyword,
    Number,
    /// With its quotes.
    String,
    Punctuation,
    Program,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    /// A mathematical symbol has the text of its ASCII spelling.
    pub text: &'static str,
    pub start: u32,
    pub end: u32,
}

/// Longer ones come first. `<[`, `]>`, `<<` and `>>` are put together by the parser.
const COMPOUND: [&str; 18] = [
    "==>", "===", "<->", "*->", "..=", "==", "=>", "!=", "<=", ">=", "->", ":=", "::", "||", "&&",
    "..", "+=", "-=",
];
const SINGLE: &[u8] = b"(){}[]<>,;:.=!&|^+-*/%@?'";
const MATHEMATICAL: [(char, &str); 11] = [
    ('∀', "\\forall"),
    ('∃', "\\exists"),
    ('¬', "!"),
    ('∧', "&"),
    ('∨', "|"),
    ('→', "->"),
    ('↔', "<->"),
    ('≠', "!="),
    ('≤', "<="),
    ('≥', ">="),
    ('⟹', "==>"),
];

/// Ends with `Kind::End`. The steps after `\proof` are not split: they belong to another prover.
pub(crate) fn tokens(span: Span) -> Result<Vec<Token>> {
    let text = &span.source.data().text[..span.end as usize];
    let tokens = Vec::with_capacity(span.text().len() / 4);
    let mut lexer = Lexer { whole: span, text, at: span.start as usize, tokens };
    while lexer.skip_blanks()? && lexer.tokens.last().is_none_or(|last| last.text != "\\proof") {
        lexer.token()?;
    }
    lexer.take(Kind::End, 0);
    Ok(lexer.tokens)
}

struct Lexer {
    whole: Span,
    text: &'static str,
    at: usize,
    tokens: Vec<Token>,
}

fn word_length(text: &str) -> usize {
    let ascii = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'#' | b'$');
    let length = text.bytes().position(|byte| !ascii(byte)).unwrap_or(text.len());
    if text.as_bytes().get(length).is_none_or(u8::is_ascii) {
        return length;
    }
    let continues = |c: char| unicode_ident::is_xid_continue(c) || matches!(c, '#' | '$');
    text.find(|c| !continues(c)).unwrap_or(text.len())
}

/// The length of the quoted text at the start, with its quotes.
fn quoted_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *text.get(at)? != text[0] {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

/// Unlike those around it, the comments of a program nest.
fn rust_comment_length(text: &[u8]) -> usize {
    let (mut at, mut open) = (2, 1);
    while open > 0 && at < text.len() {
        (at, open) = match text[at..] {
            [b'/', b'*', ..] => (at + 2, open + 1),
            [b'*', b'/', ..] => (at + 2, open - 1),
            _ => (at + 1, open),
        };
    }
    at
}

/// The length of the comment, string or character literal at the start of some Rust text.
fn opaque_rust_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'/', b'/', ..] => text.find('\n'),
        [b'/', b'*', ..] => Some(rust_comment_length(text.as_bytes())),
        [b'"', ..] | [b'\'', b'\\', ..] => {
            Some(quoted_length(text.as_bytes()).unwrap_or(text.len()))
        }
        [b'\'', _, b'\'', ..] => Some(3),
        [b'r', b'"' | b'#', ..] => {
            let hashes = text[1..].bytes().take(256).take_while(|&byte| byte == b'#').count();
            let body = text[1 + hashes..].strip_prefix('"')?;
            let end = body.find(&format!("\"{}", "#".repeat(hashes)));
            Some(end.map_or(text.len(), |end| end + 2 * hashes + 3))
        }
        _ => None,
    }
}

/// The text, if it is one Rust block with nothing but comments around it.
pub(crate) fn one_block(span: Span) -> Result<Span> {
    let (mut rest, mut open, mut blocks) = (span.text(), 0, 0);
    while let Some(next) = rest.chars().next() {
        let skipped = opaque_rust_length(rest);
        match next {
            '{' => (blocks, open) = (blocks + i32::from(open == 0), open + 1),
            '}' if open > 0 => open -= 1,
            _ if open > 0 || next.is_whitespace() || next == '/' && skipped.is_some() => {}
            _ => blocks += 2,
        }
        rest = &rest[skipped.unwrap_or(next.len_utf8())..];
    }
    match (blocks, open) {
        (1, 0) => Ok(span),
        _ => fail(span, "a modality holds one Rust block, with its braces"),
    }
}

impl Lexer {
    fn rest(&self) -> &'static str {
        &self.text[self.at..]
    }

    fn ahead(&self, length: usize) -> Span {
        Span { start: self.at as u32, end: (self.at + length) as u32, ..self.whole }
    }

    fn take(&mut self, kind: Kind, length: usize) {
        self.take_as(kind, &self.rest()[..length], length);
    }

    fn take_as(&mut self, kind: Kind, text: &'static str, length: usize) {
        let Span { start, end, .. } = self.ahead(length);
        self.tokens.push(Token { kind, text, start, end });
        self.at += length;
    }

    /// Whether a token follows.
    fn skip_blanks(&mut self) -> Result<bool> {
        loop {
            let rest = self.rest().trim_start();
            self.at = self.text.len() - rest.len();
            self.at += match rest.as_bytes() {
                [] => return Ok(false),
                [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => match rest[2..].find("*/") {
                    Some(end) => end + 4,
                    None => return fail(self.ahead(2), "this comment never ends"),
                },
                [0xef, 0xbb, 0xbf, ..] => 3,
                _ => return Ok(true),
            };
        }
    }

    fn token(&mut self) -> Result<()> {
        let rest = self.rest();
        let first = rest.chars().next().unwrap_or_default();
        match first {
            '\\' => return self.keyword(),
            '0'..='9' => self.take(Kind::Number, word_length(rest)),
            '"' => match quoted_length(rest.as_bytes()) {
                Some(length) => self.take(Kind::String, length),
                None => return fail(self.ahead(1), "this string never ends"),
            },
            '_' | '#' | '$' => self.take(Kind::Name, word_length(rest)),
            _ if unicode_ident::is_xid_start(first) => self.take(Kind::Name, word_length(rest)),
            _ if first.is_ascii() && SINGLE.contains(&(first as u8)) => {
                let may_go_on =
                    rest.as_bytes().get(1).is_some_and(|next| b"=->.:|&".contains(next));
                let compound = COMPOUND.iter().find(|mark| may_go_on && rest.starts_with(**mark));
                self.take(Kind::Punctuation, compound.map_or(1, |mark| mark.len()));
            }
            _ => match MATHEMATICAL.iter().find(|(symbol, _)| *symbol == first) {
                Some((_, text)) => self.take_as(Kind::Punctuation, text, first.len_utf8()),
                None => {
                    let message = format!("unexpected character `{}`", first.escape_debug());
                    return fail(self.ahead(first.len_utf8()), message);
                }
            },
        }
        Ok(())
    }

    fn keyword(&mut self) -> Result<()> {
        let rest = self.rest();
        let length =
            1 + if rest[1..].starts_with(['<', '[']) { 1 } else { word_length(&rest[1..]) };
        let opening = self.ahead(length);
        self.take(Kind::Keyword, length);
        match &rest[..length] {
            "\\" => fail(opening, "expected a keyword after `\\`"),
            "\\<" => self.program(opening, "\\>"),
            "\\[" => self.program(opening, "\\]"),
            "\\diamond" | "\\box" => self.program(opening, "\\endmodality"),
            "\\modality" => {
                // `{`, the name and `}`.
                for _ in 0..3 {
                    if self.skip_blanks()? && !self.rest().starts_with('\\') {
                        self.token()?;
                    }
                }
                self.program(opening, "\\endmodality")
            }
            _ => Ok(()),
        }
    }

    fn program(&mut self, opening: Span, closing: &str) -> Result<()> {
        let rest = self.rest();
        let mut length = 0;
        while let Some(next) = rest[length..].chars().next() {
            if next == '\\' && rest[length..].starts_with(closing) {
                self.take(Kind::Program, length);
                self.at += closing.len();
                return Ok(());
            }
            length += opaque_rust_length(&rest[length..]).unwrap_or(next.len_utf8());
        }
        fail(opening, format!("this modality has no `{closing}`"))
    }
}
