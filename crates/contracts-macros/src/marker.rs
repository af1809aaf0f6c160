//! The dead code that carries an annotation to the verifier:
//! `if false { loop {} "rustydl::KIND"; PAYLOAD }`.
//!
//! A marker names no path, because users may rename the crate.

use crate::formula::{condition, rewrite, without_trailing_comma};
use crate::lints::IS_VERIFYING;
use crate::tokens::*;
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

fn dead_code(kind: &str, payload: TokenStream) -> TokenStream {
    // Neither loop ends, which keeps the borrow checker from the payload. The second hides that
    // from the lint on unreachable code, and takes longer to compile.
    let endless = if IS_VERIFYING { "loop {}" } else { "while true || loop {} {}" };
    let template = format!("if false {{ {endless} $0; $1 }}");
    fill(&template, &[string(&format!("rustydl::{kind}")), payload])
}

/// A marker without its `else`. If the payload ends in `;`, it can have any type.
pub fn bare(kind: &str, payload: TokenStream) -> TokenStream {
    let has_no_value = list(payload.clone()).last().is_some_and(|last| is_sign(last, ';'));
    let template = if has_no_value && !IS_VERIFYING { "$0 loop {}" } else { "$0" };
    dead_code(kind, fill(template, &[payload]))
}

pub fn statement(kind: &str, payload: TokenStream) -> TokenStream {
    let returns = list(payload.clone()).first().is_some_and(|first| is_word(first, "return"));
    let template = if IS_VERIFYING || returns { "$0;" } else { "let _ = $0;" };
    fill("$0;", &[dead_code(kind, fill(template, &[payload]))])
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
    let typed = if IS_VERIFYING { "return $0;" } else { "if false { return $0 }" };
    let template = format!("{{ let $0; {typed} $1 }}");
    Ok(statement(kind, fill(&template, &[result, condition(formula)?])))
}

pub fn variant(kind: &str, measure: TokenStream) -> Result<TokenStream> {
    if measure.is_empty() {
        return error(Span::call_site(), "expected a measure, as in `#[variant(n - i)]`");
    }
    let measure = stream(without_trailing_comma(&list(measure)));
    Ok(statement(kind, fill("&($0)", &[rewrite(measure)?])))
}

/// Whether this is the block of a marker.
pub fn is_payload(token: &TokenTree) -> bool {
    let Some(block) = delimited(token, Delimiter::Brace) else { return false };
    let mut after_the_loop = block.stream().into_iter().skip(if IS_VERIFYING { 2 } else { 7 });
    matches!(after_the_loop.next(), Some(TokenTree::Literal(kind)) if kind.to_string().starts_with("\"rustydl::"))
}

/// How many of a block's tokens are inner attributes and marker statements at its start.
pub fn prefix_len(block: &[TokenTree]) -> usize {
    match block {
        [hash, bang, _, rest @ ..] if is_sign(hash, '#') && is_sign(bang, '!') => {
            3 + prefix_len(rest)
        }
        [_, _, then, end, rest @ ..] if is_payload(then) && is_sign(end, ';') => {
            4 + prefix_len(rest)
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
