//! The dead code that carries an annotation to the verifier:
//! `if false { loop {} "rustydl::KIND"; PAYLOAD }`.
//!
//! A marker names no path, because users may rename the crate.

use crate::formula::{condition, rewrite, without_trailing_comma};
use crate::tokens::*;
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

/// Silences the lints that make no sense in a specification.
pub fn allow() -> TokenStream {
    fill(
        "#[allow(unused, unused_comparisons, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]",
        &[],
    )
}

pub fn bare(kind: &str, payload: TokenStream) -> TokenStream {
    fill("if false { loop {} $0; $1 }", &[string(&format!("rustydl::{kind}")), payload])
}

pub fn statement(kind: &str, payload: TokenStream) -> TokenStream {
    fill("$0 $1;", &[allow(), bare(kind, fill("$0;", &[payload]))])
}

/// A marker that stands for the value of its payload. A run that needs the value panics.
pub fn value(kind: &str, payload: TokenStream) -> TokenStream {
    fill("$0 else { panic!(\"this exists only in specifications\") }", &[bare(kind, payload)])
}

pub fn flag(kind: &str) -> TokenStream {
    statement(kind, fill("()", &[]))
}

pub fn clause(kind: &str, formula: TokenStream) -> Result<TokenStream> {
    Ok(statement(kind, condition(formula)?))
}

/// A clause that sees `result`. Returning that variable gives it its type.
pub fn postcondition(kind: &str, formula: TokenStream) -> Result<TokenStream> {
    let result =
        find_word(formula.clone(), "result").map_or_else(|| fill("result", &[]), TokenStream::from);
    Ok(statement(kind, fill("{ let $0; return $0; $1 }", &[result, condition(formula)?])))
}

pub fn variant(kind: &str, measure: TokenStream) -> Result<TokenStream> {
    if measure.is_empty() {
        return error(Span::call_site(), "expected a measure, as in `#[variant(n - i)]`");
    }
    let measure = stream(without_trailing_comma(&list(measure)));
    Ok(statement(kind, fill("&($0)", &[rewrite(measure)?])))
}

/// How many of a block's tokens are inner attributes and marker statements at its start.
pub fn prefix_len(block: &[TokenTree]) -> usize {
    let is_marker = |token: &TokenTree| {
        let inside = delimited(token, Delimiter::Brace)
            .map(|inner| list(inner.stream()))
            .unwrap_or_default();
        matches!(inside.get(2), Some(TokenTree::Literal(kind)) if kind.to_string().starts_with("\"rustydl::"))
    };
    match block {
        [hash, bang, _, rest @ ..] if is_sign(hash, '#') && is_sign(bang, '!') => {
            3 + prefix_len(rest)
        }
        [hash, _, _, _, then, _, rest @ ..] if is_sign(hash, '#') && is_marker(then) => {
            6 + prefix_len(rest)
        }
        _ => 0,
    }
}

/// The statements of `block` with `markers` put first.
pub fn prepend(markers: TokenStream, block: TokenStream) -> TokenStream {
    let block = list(block);
    let (prefix, rest) = block.split_at(prefix_len(&block));
    let rest = rest.iter().cloned().map(crate::formula::keep_precedence).collect();
    [stream(prefix), markers, rest].into_iter().collect()
}
