//! Turns the attributes of loops into markers. Stable Rust runs no attribute macro on a loop, so
//! the function's own attribute does this for its whole body.

use crate::formula::{block_position, keep_precedence};
use crate::lints::Home;
use crate::marker;
use crate::tokens::*;
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

/// The argument that makes a loop attribute vanish together with its item.
pub const ONLY_MENTIONED: &str = "__rustydl_mention";

fn is_ours(attribute: &Attribute) -> bool {
    matches!(attribute.name.as_str(), "invariant" | "variant" | "modifies")
}

/// Where the keyword is, if `tokens` begin with a loop.
pub fn keyword_position(tokens: &[TokenTree]) -> Option<usize> {
    let position = if starts_with(tokens, "'") { 3 } else { 0 };
    matches!(word(tokens.get(position)?)?.as_str(), "loop" | "while" | "for").then_some(position)
}

/// `block` with every annotated loop rewritten; `None` if it has none.
pub fn rewrite(block: TokenStream) -> Result<Option<TokenStream>> {
    let all = list(block);
    let mut tokens = all.as_slice();
    let mut out = Vec::new();
    let mut changed = false;
    while let [first, rest @ ..] = tokens {
        let (found, after) = attributes(tokens);
        if found.iter().any(is_ours) && keyword_position(after).is_some() {
            let (annotated, length) = annotate(&found, after)?;
            out.extend(annotated);
            tokens = &after[length..];
            changed = true;
            continue;
        }
        match first {
            TokenTree::Group(inner) if let Some(contents) = rewrite(inner.stream())? => {
                out.push(regroup(inner, contents));
                changed = true;
            }
            _ => out.push(first.clone()),
        }
        tokens = rest;
    }
    Ok(changed.then(|| out.into_iter().map(keep_precedence).collect()))
}

/// The loop that `tokens` begin with, carrying its markers, and how many tokens it took.
fn annotate(found: &[Attribute], tokens: &[TokenTree]) -> Result<(TokenStream, usize)> {
    let keyword = keyword_position(tokens).unwrap_or(0);
    let position = block_position(&tokens[keyword..]).map(|position| keyword + position);
    let Some((position, TokenTree::Group(body))) =
        position.map(|position| (position, &tokens[position]))
    else {
        return error(tokens[keyword].span(), "expected a loop with a body");
    };
    let mut markers = TokenStream::new();
    for attribute in found.iter().filter(|attribute| is_ours(attribute)) {
        let marker = match attribute.name.as_str() {
            "invariant" => marker::clause("invariant", attribute.arguments.clone())?,
            "variant" => marker::variant("loop_variant", attribute.arguments.clone())?,
            _ => TokenStream::new(),
        };
        markers.extend([marker]);
    }
    // Keeps an import of the attribute from being reported as unused.
    for attribute in
        found.iter().filter(|attribute| is_ours(attribute) && !attribute.path.is_empty())
    {
        markers.extend([fill(
            &format!("#[$0({ONLY_MENTIONED})] struct Mention;"),
            std::slice::from_ref(&attribute.path),
        )]);
    }
    let others = written(found.iter().filter(|attribute| !is_ours(attribute)));
    let head: TokenStream = tokens[..position].iter().cloned().map(keep_precedence).collect();
    let statements = rewrite(body.stream())?
        .unwrap_or_else(|| body.stream().into_iter().map(keep_precedence).collect());
    // The clauses of a `for` see its pattern. Those of a `while let` must not.
    let annotated = if is_word(&tokens[keyword], "for") {
        fill(
            "$0 $1 $2",
            &[others, head, regroup(body, marker::prepend(markers, statements)).into()],
        )
    } else {
        let block = fill("$0 $1 $2", &[markers, head, regroup(body, statements).into()]);
        fill("$0 $1", &[others, group(Delimiter::Brace, Span::call_site(), block).into()])
    };
    Ok((annotated, position + 1))
}

/// For an attribute that rustc itself ran on a loop, which it does with nightly features.
pub fn annotate_directly(
    name: &str,
    arguments: TokenStream,
    item: &[TokenTree],
) -> Result<TokenStream> {
    let (mut found, rest) = attributes(item);
    found.insert(
        0,
        Attribute {
            tokens: TokenStream::new(),
            path: TokenStream::new(),
            name: name.to_owned(),
            arguments,
        },
    );
    let (annotated, length) = annotate(&found, rest)?;
    Ok(Home::of(item).hide_markers(fill("$0 $1", &[annotated, stream(&rest[length..])])))
}
