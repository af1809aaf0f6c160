//! Attaches markers to functions, trait methods and types.

use crate::lints::{Home, IS_VERIFYING};
use crate::signature::{Function, Generics};
use crate::tokens::*;
use crate::{formula, loops, marker};
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

fn is_contract(attribute: &Attribute) -> bool {
    let names = "requires ensures variant spec pure strictly_pure logic lemma trusted terminates \
                 after_expiry assert_on_expiry refine_spec";
    names.split(' ').any(|name| name == attribute.name)
}

/// Puts `markers` at the start of a function.
pub fn annotate_function(markers: TokenStream, item: &[TokenTree]) -> Result<TokenStream> {
    let function = Function::parse(item)?;
    let Some(body) = &function.body else { return Ok(with_sibling(function, markers, item)) };
    let statements = loops::rewrite(body.stream())?.unwrap_or_else(|| body.stream());
    let body = regroup(body, marker::prepend(markers, statements));
    let function = fill("$0 $1 $2", &[written(&function.attributes), function.header, body.into()]);
    Ok(Home::of(item).hide_in_function(function))
}

/// A trait method without a body keeps its contract in a provided method beside it.
fn with_sibling(mut function: Function, markers: TokenStream, item: &[TokenTree]) -> TokenStream {
    function.generics.add_predicate(fill("Self: Sized", &[]));
    let others = written(function.attributes.iter().filter(|attribute| !is_contract(attribute)));
    let declaration = fill("$0 $1;", &[others, function.header.clone()]);
    let parts = [
        written(
            function
                .attributes
                .iter()
                .filter(|attribute| is_contract(attribute) || attribute.name == "cfg"),
        ),
        function.prefixed_name("__rustydl_spec_"),
        function.generics.declaration(),
        TokenTree::from(function.parameters).into(),
        function.output,
        function.generics.where_clause(),
        markers,
    ];
    let sibling = fill("$0 #[doc(hidden)] #[inline] fn $1 $2 $3 $4 $5 { $6 loop {} }", &parts);
    fill("$0 $1", &[declaration, Home::of(item).hide(sibling)])
}

/// Makes the whole body of a function a specification.
pub fn logic_function(item: &[TokenTree]) -> Result<TokenStream> {
    let function = Function::parse(item)?;
    let Some(body) = &function.body else {
        return Ok(with_sibling(function, marker::flag("abstract"), item));
    };
    let statements = list(body.stream());
    let (prefix, definition) = statements.split_at(marker::prefix_len(&statements));
    let definition = regroup(body, formula::rewrite(stream(definition))?);
    let body =
        regroup(body, fill("$0 $1", &[stream(prefix), marker::value("logic", definition.into())]));
    let definition = Home::of(item).hide(fill("$0 $1", &[function.header, body.into()]));
    Ok(fill("$0 $1", &[written(&function.attributes), definition]))
}

/// The position of `struct` or `enum`, if `item` defines one.
pub fn type_keyword(item: &[TokenTree]) -> Option<usize> {
    item.iter().position(|token| is_word(token, "struct") || is_word(token, "enum"))
}

/// Gives a type a hidden method that holds all its invariants.
pub fn annotate_type(first: TokenStream, item: &[TokenTree]) -> Result<TokenStream> {
    let (found, definition) = attributes(item);
    let Some([_, name, rest @ ..]) = type_keyword(definition).map(|keyword| &definition[keyword..])
    else {
        return error(Span::call_site(), "`#[invariant]` belongs on a loop, a struct or an enum");
    };
    let (mut generics, rest) = Generics::parse(rest);
    generics.take_where(&rest[..rest.len().saturating_sub(1)]);
    let (invariants, others): (Vec<_>, Vec<_>) =
        found.iter().partition(|attribute| attribute.name == "invariant");
    let receiver =
        find_word(first.clone(), "self").map_or_else(|| fill("self", &[]), TokenStream::from);
    let mut markers = marker::clause("type_invariant", first)?;
    for invariant in invariants {
        markers.extend([marker::clause("type_invariant", invariant.arguments.clone())?]);
    }
    let parts = [
        generics.declaration(),
        name.clone().into(),
        generics.arguments(true),
        generics.where_clause(),
        receiver,
        markers,
    ];
    let method =
        "impl $0 $1 $2 $3 { #[doc(hidden)] #[inline] pub fn __rustydl_invariant(&$4) { $5 } }";
    // Without a caller, all that only the invariant uses would be reported as dead code.
    let caller = "const _: () = { struct __Caller; let _ = __Caller;
        #[automatically_derived] impl $0 ::core::cmp::PartialEq<$1 $2> for __Caller $3 {
            fn eq(&self, value: &$1 $2) -> bool { value.__rustydl_invariant(); true }
        } };";
    let template = if IS_VERIFYING { method.to_owned() } else { format!("{method} {caller}") };
    let holder = Home::of(item).hide(fill(&template, &parts));
    Ok(fill("$0 $1 $2", &[written(others), stream(definition), holder]))
}

/// The marker of one `#[spec(..)]`, which holds a marker for each clause.
pub fn spec_case(arguments: TokenStream) -> Result<TokenStream> {
    let tokens = list(arguments);
    let mut kind = "case".to_owned();
    let mut markers = TokenStream::new();
    let mut seen = Vec::new();
    for clause in tokens.split(|token| is_sign(token, ',')).filter(|clause| !clause.is_empty()) {
        let keyword = word(&clause[0]).unwrap_or_default();
        let span = clause[0].span();
        let argument = match &clause[1..] {
            [equals, TokenTree::Literal(name)] if keyword == "name" && is_sign(equals, '=') => {
                kind = format!("case {}", name.to_string().trim_matches('"'));
                continue;
            }
            [TokenTree::Group(argument)] if !argument.stream().is_empty() => argument.stream(),
            [] | [TokenTree::Group(_)] if keyword != "variant" => {
                proc_macro::TokenTree::from(proc_macro::Ident::new("true", span)).into()
            }
            _ => return error(span, "expected a clause such as `requires(..)`"),
        };
        if matches!(keyword.as_str(), "diverges" | "variant" | "modifies")
            && seen.contains(&keyword)
        {
            return error(span, &format!("a case has at most one `{keyword}`"));
        }
        markers.extend([match keyword.as_str() {
            "requires" | "diverges" => marker::clause(&keyword, argument)?,
            "ensures" | "panics" => marker::postcondition(&keyword, argument)?,
            "variant" => marker::variant("variant", argument)?,
            "modifies" | "demands" => TokenStream::new(),
            _ => {
                return error(
                    span,
                    "expected `requires`, `ensures`, `panics`, `diverges`, `variant` or `modifies`",
                );
            }
        }]);
        seen.push(keyword);
    }
    if seen.iter().any(|keyword| keyword == "ensures")
        == seen.iter().any(|keyword| keyword == "panics")
    {
        return error(Span::call_site(), "a case needs either `ensures` or `panics`");
    }
    Ok(marker::statement(&kind, group(Delimiter::Brace, Span::call_site(), markers).into()))
}
