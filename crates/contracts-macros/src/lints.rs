//! Keeps lints off specifications. An `#[allow]` would be an error in a crate that forbids the
//! lint. Instead the tokens are marked as written by this macro, and lints pass over those.

use crate::tokens::*;
use crate::{marker, unread};
use proc_macro::{Delimiter, Punct, Span, TokenStream, TokenTree};
use std::sync::LazyLock;

/// Whether this is the verifier's own copy, which runs without lints and needs the user's spans.
#[allow(unexpected_cfgs)]
pub const IS_VERIFYING: bool = cfg!(rustydl_verifying);

/// Some of clippy's lints believe a mark only if the source text at that place is another.
static IS_CLIPPY: LazyLock<bool> = LazyLock::new(|| {
    std::env::current_exe().is_ok_and(|path| path.file_stem() == Some("clippy-driver".as_ref()))
});

/// Names that the edition of this crate would take for keywords, and one that is tied to its macro.
const KEPT_NAMES: [&str; 6] = ["async", "await", "dyn", "gen", "try", "$crate"];

type Position = (usize, usize);

/// The text that was written together with the macro's call. A name from elsewhere, such as an
/// argument of a `macro_rules` macro, has another hygiene, which marking it would lose.
pub struct Home {
    file: String,
    start: Position,
    end: Position,
    /// The first token of the item that stands after the call.
    next: Option<Span>,
}

fn start(span: Span) -> Position {
    (span.line(), span.column())
}

impl Home {
    /// The call, and the `item` that it stands on if that follows it in the text.
    pub fn of(item: &[TokenTree]) -> Home {
        let call = Span::call_site();
        let mut home =
            Home { file: call.file(), start: start(call), end: start(call.end()), next: None };
        let is_after = |span: &Span| span.file() == home.file && start(*span) >= home.end;
        let later: Vec<Span> = item.iter().map(TokenTree::span).filter(is_after).collect();
        if let (Some(first), Some(last)) = (later.first(), later.last())
            && (first.line() == home.end.0 || first.column() == call.column())
        {
            (home.end, home.next) = (start(last.end()), Some(*first));
        }
        home
    }

    fn holds(&self, span: Span) -> bool {
        (self.start..self.end).contains(&start(span)) && span.file() == self.file
    }

    /// Marks a token, and all inside it.
    pub fn mark(&self, token: TokenTree) -> TokenTree {
        let call = Span::call_site();
        let span = if *IS_CLIPPY { call } else { token.span().resolved_at(call) };
        match &token {
            TokenTree::Group(inner) => group(inner.delimiter(), span, self.hide(inner.stream())),
            TokenTree::Ident(name)
                if !self.holds(name.span()) || KEPT_NAMES.contains(&&*name.to_string()) =>
            {
                token
            }
            _ => at(span, token),
        }
    }

    /// For tokens that are all specification.
    pub fn hide(&self, tokens: TokenStream) -> TokenStream {
        if IS_VERIFYING {
            return tokens;
        }
        let tokens = list(tokens);
        let shown = |at| if *IS_CLIPPY { harmless(&tokens, at) } else { tokens[at].clone() };
        (0..tokens.len()).map(|at| self.mark(shown(at))).collect()
    }

    /// For the user's code with markers in it.
    pub fn hide_markers(&self, tokens: TokenStream) -> TokenStream {
        if IS_VERIFYING {
            return tokens;
        }
        let hide = |token: TokenTree| match &token {
            _ if marker::is_payload(&token) => self.mark(token),
            TokenTree::Group(inner) if holds_marker(&token) => {
                regroup(inner, self.hide_markers(inner.stream()))
            }
            _ => token,
        };
        tokens.into_iter().map(hide).collect()
    }

    /// For a function with markers. rustc counts no use in dead code, so a variable that only
    /// specifications read is hidden too.
    pub fn hide_in_function(&self, function: TokenStream) -> TokenStream {
        if IS_VERIFYING {
            return function;
        }
        // Running code must mean what it does to the verifier. Marking could change the hygiene of
        // a body from elsewhere, and rebuilding a group drops the brackets of a `$e:expr` in it.
        let tokens = list(function.clone());
        let is_plain = is_written_together(&tokens) && !tokens.iter().any(has_invisible_brackets);
        let mut unread = if is_plain { unread::variables(&tokens) } else { Vec::new() };
        if !unread.is_empty() && !self.next.is_some_and(follows_call) {
            unread.clear();
        }
        self.hide_markers(self.hide_at(&unread, function))
    }

    fn hide_at(&self, places: &[Span], tokens: TokenStream) -> TokenStream {
        let covers = |outer: Span| {
            let range = start(outer)..start(outer.end());
            places.iter().any(|place| range.contains(&start(*place)))
        };
        let hide = |token: TokenTree| match &token {
            _ if !covers(token.span()) => token,
            TokenTree::Group(inner) => regroup(inner, self.hide_at(places, inner.stream())),
            TokenTree::Ident(_) => self.mark(token),
            _ => token,
        };
        tokens.into_iter().map(hide).collect()
    }
}

/// A few of clippy's lints heed no mark. For `/`, `%`, `<=`, `>=` and `matches!(_, P)` it is shown
/// `*`, `!=` and `matches!(_, P | P)`, which have the same types, and never run either.
fn harmless(tokens: &[TokenTree], at: usize) -> TokenTree {
    if let [.., name, bang, TokenTree::Group(arguments)] = &tokens[..=at]
        && is_word(name, "matches")
        && is_sign(bang, '!')
        && let [_, pattern] =
            list(arguments.stream()).split(|it| is_sign(it, ',')).collect::<Vec<_>>()[..]
        && matches!(pattern, [TokenTree::Ident(_)] | [TokenTree::Ident(_), TokenTree::Group(_)])
    {
        return regroup(arguments, fill("$0 | $1", &[arguments.stream(), stream(pattern)]));
    }
    let TokenTree::Punct(sign) = &tokens[at] else { return tokens[at].clone() };
    let is = |signs| starts_with(&tokens[at..], signs);
    let continues = at > 0 && ['<', '>', '='].iter().any(|&it| is_sign(&tokens[at - 1], it));
    let shown = match sign.as_char() {
        '/' | '%' => '*',
        _ if (is("<=") || is(">=")) && !is("<==") && !continues => '!',
        other => other,
    };
    Punct::new(shown, sign.spacing()).into()
}

/// Whether the file has only blanks and comments between the call and the token. Spans alone cannot
/// tell that from the end of a macro's definition and the start of its use.
fn follows_call(token: Span) -> bool {
    let Some(text) = token.local_file().and_then(|file| std::fs::read_to_string(file).ok()) else {
        return false;
    };
    let (from, to) = (start(Span::call_site().end()), start(token));
    (1..).zip(text.lines()).take(to.0).skip(from.0 - 1).all(|(number, line)| {
        let is_between = |(column, _): &(usize, char)| (from..to).contains(&(number, *column));
        let gap: String = (1..).zip(line.chars()).filter(is_between).map(|(_, it)| it).collect();
        let gap = gap.trim_start_matches([' ', '\t', ')', ']']);
        gap.is_empty() || gap.starts_with("//")
    })
}

/// Whether the body directly follows the signature in the text.
fn is_written_together(function: &[TokenTree]) -> bool {
    let [.., before, body] = function else { return false };
    let ((line, column), (body_line, body_column)) =
        (start(before.span().end()), start(body.span()));
    let is_on_next_line =
        function.iter().any(|token| is_word(token, "where")) && body_line == line + 1;
    is_on_next_line || body_line == line && (column..=column + 1).contains(&body_column)
}

fn has_invisible_brackets(token: &TokenTree) -> bool {
    let TokenTree::Group(inner) = token else { return false };
    inner.delimiter() == Delimiter::None
        || inner.stream().into_iter().any(|it| has_invisible_brackets(&it))
}

fn holds_marker(token: &TokenTree) -> bool {
    let TokenTree::Group(inner) = token else { return false };
    marker::is_payload(token) || inner.stream().into_iter().any(|token| holds_marker(&token))
}
