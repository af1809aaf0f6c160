//! The macros of `rustydl-contracts`, which documents them.
//!
//! They use `proc_macro` alone, so that plain rustc can build them. Trusted.
//!
//! - A clause becomes dead code, and running code keeps its meaning.
//! - The ordinary build and the verifier's differ only in spans and inside that dead code.
//! - The expansion names no path of ours, since users may rename the crate.

mod external;
mod formula;
mod items;
mod lints;
mod loops;
mod marker;
mod signature;
mod tokens;
mod unread;

use proc_macro::{Span, TokenStream, TokenTree};
use tokens::{Result, error, fill, list};

/// On an error the item stays, so that its users report nothing further.
fn attribute(
    item: TokenStream,
    expand: impl FnOnce(&[TokenTree]) -> Result<TokenStream>,
) -> TokenStream {
    expand(&list(item.clone()))
        .unwrap_or_else(|error| [error.into_tokens(), item].into_iter().collect())
}

fn on_function(markers: Result<TokenStream>, item: TokenStream) -> TokenStream {
    attribute(item, |item| items::annotate_function(markers?, item))
}

/// The verifier also compiles copies of a crate for their declarations, with `@` for each clause.
fn with_clause(
    clause: TokenStream,
    item: TokenStream,
    expand: impl FnOnce(TokenStream, TokenStream) -> TokenStream,
) -> TokenStream {
    let is_blank = lints::IS_VERIFYING
        && std::env::var_os("RUSTYDL_BLANK_CLAUSES").is_some()
        && matches!(&list(clause.clone())[..], [only] if tokens::is_sign(only, '@'));
    match is_blank {
        false => expand(clause, item),
        // The loops of nested items must be rewritten as they are in the source.
        true if !matches!(loops::rewrite(item.clone()), Ok(None)) => {
            expand(fill("true", &[]), item)
        }
        true => item,
    }
}

fn on_loop_or(
    name: &str,
    arguments: TokenStream,
    item: TokenStream,
    otherwise: impl FnOnce(TokenStream, &[TokenTree]) -> Result<TokenStream>,
) -> TokenStream {
    let is_mention = matches!(list(item.clone()).as_slice(), [_, name, end] if tokens::is_word(name, "Mention") && tokens::is_sign(end, ';'));
    if is_mention
        && matches!(list(arguments.clone()).as_slice(), [only] if tokens::is_word(only, loops::ONLY_MENTIONED))
    {
        return TokenStream::new();
    }
    attribute(item, |item| match loops::keyword_position(tokens::attributes(item).1) {
        Some(_) => loops::annotate_directly(name, arguments, item),
        None => otherwise(arguments, item),
    })
}

fn no_arguments(arguments: TokenStream) -> Result<()> {
    arguments
        .into_iter()
        .next()
        .map_or(Ok(()), |token| error(token.span(), "this annotation takes no arguments"))
}

fn block(statements: Result<TokenStream>) -> TokenStream {
    let block = |statements| lints::Home::of(&[]).hide(fill("{ $0 }", &[statements]));
    statements.map_or_else(tokens::Error::into_tokens, block)
}

/// A precondition: every caller must establish it.
#[proc_macro_attribute]
pub fn requires(condition: TokenStream, item: TokenStream) -> TokenStream {
    with_clause(condition, item, |it, item| on_function(marker::clause("requires", it), item))
}

/// A postcondition. It may use `result` and `old(..)`.
#[proc_macro_attribute]
pub fn ensures(condition: TokenStream, item: TokenStream) -> TokenStream {
    with_clause(condition, item, |it, item| on_function(marker::postcondition("ensures", it), item))
}

/// On a loop, what holds at its head. On a struct or enum, what holds of `self` between calls.
#[proc_macro_attribute]
pub fn invariant(condition: TokenStream, item: TokenStream) -> TokenStream {
    on_loop_or("invariant", condition, item, items::annotate_type)
}

/// A measure that shrinks with each round of a loop, or with each recursive call.
#[proc_macro_attribute]
pub fn variant(measure: TokenStream, item: TokenStream) -> TokenStream {
    with_clause(measure, item, |measure, item| {
        on_loop_or("variant", measure, item, |measure, item| {
            items::annotate_function(marker::variant("variant", measure)?, item)
        })
    })
}

/// RML's frame of a loop. It is ignored: the verifier works out what a loop writes.
#[proc_macro_attribute]
pub fn modifies(places: TokenStream, item: TokenStream) -> TokenStream {
    on_loop_or("modifies", places, item, |_, _| {
        error(Span::call_site(), "`#[modifies]` belongs on a loop")
    })
}

/// One case of a contract, in RML's form.
#[proc_macro_attribute]
pub fn spec(clauses: TokenStream, item: TokenStream) -> TokenStream {
    with_clause(clauses, item, |it, item| on_function(items::spec_case(it), item))
}

/// A function that terminates and writes nothing, so that specifications may call it.
#[proc_macro_attribute]
pub fn pure(arguments: TokenStream, item: TokenStream) -> TokenStream {
    on_function(no_arguments(arguments).map(|()| marker::flag("pure")), item)
}

/// A function whose contract is assumed. Every verdict that rests on it says so.
#[proc_macro_attribute]
pub fn trusted(arguments: TokenStream, item: TokenStream) -> TokenStream {
    // Prusti hides the fields of a trusted type. Here they can stay.
    if items::type_keyword(&list(item.clone())).is_some() {
        return item;
    }
    on_function(no_arguments(arguments).map(|()| marker::flag("trusted")), item)
}

/// Prusti's demand that a function terminate, with its variant if it is recursive.
#[proc_macro_attribute]
pub fn terminates(measure: TokenStream, item: TokenStream) -> TokenStream {
    let variant =
        if measure.is_empty() { Ok(measure) } else { marker::variant("variant", measure) };
    on_function(variant.map(|variant| fill("$0 $1", &[marker::flag("terminates"), variant])), item)
}

/// Prusti's pledge: what holds once the returned `&mut` is given up, whatever was written to it.
#[proc_macro_attribute]
pub fn after_expiry(condition: TokenStream, item: TokenStream) -> TokenStream {
    let tokens = list(condition);
    let names_result = tokens.get(1..).is_some_and(|rest| tokens::starts_with(rest, "=>"));
    let condition = tokens::stream(&tokens[if names_result { 3 } else { 0 }..]);
    on_function(marker::postcondition("after_expiry", condition), item)
}

/// Prusti's pledge with a duty for the caller. The verifier reports it as unsupported.
#[proc_macro_attribute]
pub fn assert_on_expiry(_: TokenStream, item: TokenStream) -> TokenStream {
    on_function(Ok(marker::flag("assert_on_expiry")), item)
}

/// Prusti's contract for some type arguments only. The verifier reports it as unsupported.
#[proc_macro_attribute]
pub fn refine_spec(_: TokenStream, item: TokenStream) -> TokenStream {
    on_function(Ok(marker::flag("refine_spec")), item)
}

/// A function that only ghost code calls, for the sake of its contract.
#[proc_macro_attribute]
pub fn lemma(arguments: TokenStream, item: TokenStream) -> TokenStream {
    on_function(no_arguments(arguments).map(|()| marker::flag("lemma")), item)
}

/// A function for specifications only.
#[proc_macro_attribute]
pub fn logic(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(item, |item| no_arguments(arguments).and_then(|()| items::logic_function(item)))
}

/// Assumed contracts for functions that are defined elsewhere.
#[proc_macro_attribute]
pub fn extern_spec(path: TokenStream, item: TokenStream) -> TokenStream {
    external::expand(path, &list(item)).unwrap_or_else(tokens::Error::into_tokens)
}

/// Marks a function that has no contract, so that the loops in it can have attributes.
#[proc_macro_attribute]
pub fn verified(arguments: TokenStream, item: TokenStream) -> TokenStream {
    on_function(no_arguments(arguments).map(|()| TokenStream::new()), item)
}

/// An attribute that Prusti asks for and that has no effect here.
#[proc_macro_attribute]
pub fn refine_trait_spec(_: TokenStream, item: TokenStream) -> TokenStream {
    item
}

/// Prusti's form of a `#[logic]` function, whose body may use specification syntax.
#[proc_macro]
pub fn predicate(function: TokenStream) -> TokenStream {
    items::logic_function(&list(function)).unwrap_or_else(tokens::Error::into_tokens)
}

/// A claim that is proved here and known from here on. It never runs.
#[proc_macro]
pub fn proof_assert(condition: TokenStream) -> TokenStream {
    block(marker::clause("assert", condition))
}

/// A claim that is assumed from here on. Every verdict that rests on it says so.
#[proc_macro]
pub fn prusti_assume(condition: TokenStream) -> TokenStream {
    block(marker::clause("assume", condition))
}

/// Prusti's claim that a condition can be false. The verifier reports it as unsupported.
#[proc_macro]
pub fn prusti_refute(condition: TokenStream) -> TokenStream {
    block(marker::clause("prusti_refute", condition))
}

/// Prusti's loop invariant, which holds each time execution reaches it.
#[proc_macro]
pub fn body_invariant(condition: TokenStream) -> TokenStream {
    block(marker::clause("body_invariant", condition))
}

/// Prusti's form of a loop's `#[variant]`, written beside a `body_invariant!`.
#[proc_macro]
pub fn body_variant(measure: TokenStream) -> TokenStream {
    block(marker::variant("body_variant", measure))
}

/// Code that only the proof runs, such as the call of a lemma.
#[proc_macro]
pub fn ghost(statements: TokenStream) -> TokenStream {
    let expand = || {
        let statements = loops::rewrite(statements.clone())?.unwrap_or(statements);
        Ok(marker::statement("ghost", fill("{ $0 }", &[formula::rewrite(statements)?])))
    };
    block(expand())
}

/// Specification syntax inside a `#[logic]` function or ghost code.
#[proc_macro]
pub fn formula(input: TokenStream) -> TokenStream {
    block(
        formula::rewrite(input).map(|formula| marker::value("formula", fill("{ $0 }", &[formula]))),
    )
}
