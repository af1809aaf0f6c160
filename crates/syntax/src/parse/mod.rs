//! A cursor over tokens, and the grammar of terms and types.

mod terms;
mod types;

use rustydl_logic::{BigInt, Span};

use crate::error::{Result, fail};
use crate::lexer::{Kind, Token, tokens};
use crate::tree::Word;
use crate::{MAX_DEPTH, MAX_DIGITS, MAX_TEXT_BYTES};

/// Both accept each other's spellings. They differ where one spelling has two meanings.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Dialect {
    /// `||` composes updates, `==>` is the sequent arrow, and `/` is Euclidean and binds tighter
    /// than `*`.
    Key,
    /// `||` is "or" outside braces, `==>` implies, and `/` is Rust's.
    Rust,
}

pub(crate) struct Parser {
    whole: Span,
    tokens: Vec<Token>,
    at: usize,
    nesting: u32,
    dialect: Dialect,
    /// Directly inside the braces of an update.
    in_update: bool,
}

impl Parser {
    pub fn new(whole: Span, dialect: Dialect) -> Result<Parser> {
        if whole.source.text.len() > MAX_TEXT_BYTES {
            let message = format!("the text is longer than {} MiB", MAX_TEXT_BYTES >> 20);
            return fail(Span { end: whole.start, ..whole }, message);
        }
        Ok(Parser { whole, tokens: tokens(whole)?, at: 0, nesting: 0, dialect, in_update: false })
    }

    pub fn peek(&self) -> Token {
        self.tokens[self.at]
    }

    pub fn ahead(&self, count: usize) -> Token {
        self.tokens[(self.at + count).min(self.tokens.len() - 1)]
    }

    pub fn advance(&mut self) -> Token {
        let token = self.peek();
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    pub fn previous(&self) -> Word {
        self.tokens[self.at.saturating_sub(1)].text
    }

    /// The text from the next token on.
    pub fn rest(&self) -> &'static str {
        Span { end: self.whole.end, ..self.here() }.text()
    }

    pub fn position(&self) -> usize {
        self.at
    }

    pub fn go_to(&mut self, position: usize) {
        self.at = position;
    }

    pub fn sees(&self, text: &str) -> bool {
        self.tokens[self.at].text == text
    }

    /// Whether the next two tokens are these, with nothing between them.
    pub fn sees_pair(&self, first: &str, second: &str) -> bool {
        self.sees(first) && self.ahead(1).text == second && self.peek().end == self.ahead(1).start
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.sees(text);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    pub fn expected<T>(&self, what: &str) -> Result<T> {
        let found = match self.peek().kind {
            Kind::End => "the end of the text".into(),
            _ => format!("`{}`", self.here().excerpt()),
        };
        fail(self.here(), format!("expected {what}, found {found}"))
    }

    pub fn at_end(&self) -> bool {
        self.peek().kind == Kind::End
    }

    pub fn finish(&self) -> Result<()> {
        if self.at_end() { Ok(()) } else { self.expected("the end of the text") }
    }

    /// The span of the next token.
    pub fn here(&self) -> Span {
        Span { start: self.peek().start, end: self.peek().end, ..self.whole }
    }

    /// From `start` to the end of the last token read.
    pub fn since(&self, start: Span) -> Span {
        Span { end: self.tokens[self.at.saturating_sub(1)].end.max(start.start), ..start }
    }

    pub fn name(&mut self) -> Result<Word> {
        if self.peek().kind == Kind::Name {
            Ok(self.advance().text)
        } else {
            self.expected("a name")
        }
    }

    /// A name, as the span that holds it.
    pub fn placed_name(&mut self) -> Result<Span> {
        let span = self.here();
        self.name().map(|_| span)
    }

    pub fn string(&mut self) -> Result<String> {
        if self.peek().kind != Kind::String {
            return self.expected("a string");
        }
        let quoted = self.advance().text;
        let (mut text, mut characters) = (String::new(), quoted[1..quoted.len() - 1].chars());
        while let Some(character) = characters.next() {
            text.extend(match character {
                '\\' => characters.next().map(|escaped| match escaped {
                    'n' => '\n',
                    'r' => '\r',
                    't' => '\t',
                    '0' => '\0',
                    other => other,
                }),
                _ => Some(character),
            });
        }
        Ok(text)
    }

    /// Decimal, or after `0x`, `0o` or `0b`. Underscores and a Rust suffix are skipped.
    pub fn number(&mut self) -> Result<BigInt> {
        let (span, text) = (self.here(), self.peek().text);
        if text.len() > MAX_DIGITS {
            return fail(span, format!("a number may have {MAX_DIGITS} digits at most"));
        }
        let suffix = text.find(['u', 'i']);
        let suffix =
            suffix.filter(|&at| rustydl_logic::IntTy::from_name(&text[at..], 64).is_some());
        let (radix, digits) = match text[..suffix.unwrap_or(text.len())].split_at_checked(2) {
            Some(("0x" | "0X", digits)) => (16, digits),
            Some(("0o", digits)) => (8, digits),
            Some(("0b", digits)) => (2, digits),
            _ => (10, &text[..suffix.unwrap_or(text.len())]),
        };
        let Some(value) = BigInt::parse_bytes(digits.as_bytes(), radix) else {
            return self.expected("a number");
        };
        self.advance();
        Ok(value)
    }

    /// Items with commas between them, and perhaps after them, up to and with `closing`.
    pub fn list<T>(
        &mut self,
        closing: &str,
        mut item: impl FnMut(&mut Parser) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closing) {
            items.push(item(self)?);
            if !self.sees(closing) && !self.eat(",") {
                return self.expected(&format!("`,` or `{closing}`"));
            }
        }
        Ok(items)
    }

    /// One item or more, with `separator` between them.
    pub fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Parser) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn parenthesised<T>(&mut self, inner: impl FnOnce(&mut Parser) -> Result<T>) -> Result<T> {
        self.expect("(")?;
        let inner = inner(self)?;
        self.expect(")").map(|()| inner)
    }

    /// Every recursion of a grammar goes through here, which bounds the stack.
    pub fn nested<T>(&mut self, inner: impl FnOnce(&mut Parser) -> Result<T>) -> Result<T> {
        if self.nesting >= MAX_DEPTH {
            return too_deep(self.here());
        }
        self.nesting += 1;
        let result = inner(self);
        self.nesting -= 1;
        result
    }
}

pub(crate) fn too_deep<T>(span: Span) -> Result<T> {
    fail(span, format!("this is nested more than {MAX_DEPTH} deep"))
}
