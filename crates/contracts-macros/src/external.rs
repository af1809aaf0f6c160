//! `#[extern_spec]`: each declaration becomes a free function that carries the contract and whose
//! marker calls the function meant, so that rustc resolves the name and checks the signature.

use crate::lints::Home;
use crate::marker;
use crate::signature::{Function, Generics, comma_separated};
use crate::tokens::*;
use proc_macro::{Delimiter, Ident, Span, TokenStream, TokenTree};

/// Where the declared functions live.
#[derive(Clone, Default)]
struct Owner {
    /// What precedes a function's name, with its `::`.
    prefix: TokenStream,
    generics: Generics,
    self_type: Option<TokenStream>,
    /// What `Self` means before `::`.
    qualified_self: TokenStream,
}

pub fn expand(path: TokenStream, item: &[TokenTree]) -> Result<TokenStream> {
    let prefix = if path.is_empty() { path } else { fill("$0::", &[path]) };
    let wrappers = declarations(&Owner { prefix, ..Owner::default() }, item)?;
    Ok(Home::of(item).hide(wrappers))
}

fn declarations(owner: &Owner, mut tokens: &[TokenTree]) -> Result<TokenStream> {
    let mut out = TokenStream::new();
    let mut imports = TokenStream::new();
    while !tokens.is_empty() {
        let is_import = is_word(&tokens[0], "use");
        let end =
            tokens.iter().position(|token| is_sign(token, ';') || is_block(token) && !is_import);
        let (item, rest) = tokens.split_at(end.map_or(tokens.len(), |end| end + 1));
        if is_import {
            imports.extend([stream(item)]);
        } else {
            out.extend([declaration(owner, item)?]);
        }
        tokens = rest;
    }
    Ok(if imports.is_empty() { out } else { fill("const _: () = { $0 $1 };", &[imports, out]) })
}

fn declaration(owner: &Owner, item: &[TokenTree]) -> Result<TokenStream> {
    let keywords = ["fn", "mod", "impl", "trait"];
    let Some(keyword) =
        item.iter().position(|token| keywords.iter().any(|keyword| is_word(token, keyword)))
    else {
        return error(
            item[0].span(),
            "`#[extern_spec]` takes functions without bodies, in an `impl`, `trait` or `mod`",
        );
    };
    if is_word(&item[keyword], "fn") {
        return wrapper(owner, item);
    }
    let [header @ .., TokenTree::Group(members)] = &item[keyword + 1..] else {
        return error(item[keyword].span(), "expected declarations in braces");
    };
    let inner = match word(&item[keyword]).as_deref() {
        Some("mod") => Owner {
            prefix: fill("$0 $1::", &[owner.prefix.clone(), stream(header)]),
            ..Owner::default()
        },
        Some("impl") => impl_owner(header),
        _ => trait_owner(owner, header),
    };
    declarations(&inner, &list(members.stream()))
}

fn impl_owner(header: &[TokenTree]) -> Owner {
    let (mut generics, rest) = Generics::parse(header);
    let rest = generics.take_where(rest);
    let (self_type, qualified_self) = match find_outside_angles(rest, |token| is_word(token, "for"))
    {
        Some(split) => (
            &rest[split + 1..],
            fill("<$0 as $1>", &[stream(&rest[split + 1..]), stream(&rest[..split])]),
        ),
        None => (rest, fill("<$0>", &[stream(rest)])),
    };
    let prefix = fill("$0::", std::slice::from_ref(&qualified_self));
    Owner { prefix, generics, self_type: Some(stream(self_type)), qualified_self }
}

fn trait_owner(outer: &Owner, header: &[TokenTree]) -> Owner {
    let (name, rest) = header.split_at(header.len().min(1));
    let (mut generics, rest) = Generics::parse(rest);
    generics.take_where(rest);
    let bound = fill("$0 $1 $2", &[outer.prefix.clone(), stream(name), generics.arguments(true)]);
    generics.add_parameter(fill("Implementor: $0", std::slice::from_ref(&bound)));
    let qualified_self = fill("<Implementor as $0>", &[bound]);
    let prefix = fill("$0::", std::slice::from_ref(&qualified_self));
    Owner { prefix, generics, self_type: Some(fill("Implementor", &[])), qualified_self }
}

fn wrapper(owner: &Owner, item: &[TokenTree]) -> Result<TokenStream> {
    let function = Function::parse(&list(without_self(owner, stream(item))))?;
    if function.body.is_some() {
        return error(
            function.name.span(),
            "an external specification has no body; end it with `;`",
        );
    }
    let mut generics = owner.generics.clone();
    generics.extend(function.generics.clone());
    let mut output = function.output.clone();
    let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
    for parameter in split_commas(&list(function.parameters.stream())) {
        let colon = parameter.iter().position(|token| is_sign(token, ':'));
        let Some((name, mode)) = parameter[..colon.unwrap_or(parameter.len())].split_last() else {
            continue;
        };
        let name = TokenStream::from(name.clone());
        let self_type = owner.self_type.clone().unwrap_or_default();
        parameters.push(match mode {
            _ if colon.is_some() => stream(parameter),
            [_, tick, ..] if is_sign(tick, '\'') => {
                fill("$0: $1 $2", &[name.clone(), stream(mode), self_type])
            }
            [borrow, mutability @ ..] if is_sign(borrow, '&') => {
                generics.add_parameter(fill("'receiver", &[]));
                output = borrowing_from_receiver(output);
                fill("$0: &'receiver $1 $2", &[name.clone(), stream(mutability), self_type])
            }
            _ => fill("$0: $1", &[name.clone(), self_type]),
        });
        arguments.push(name);
    }
    let name = TokenTree::from(function.name.clone()).into();
    let call = [
        owner.prefix.clone(),
        name,
        function.generics.arguments(false),
        comma_separated(arguments),
    ];
    let call = fill("return $0 $1::$2($3)", &call);
    let call = if function.is_unsafe { fill("unsafe { $0 }", &[call]) } else { call };
    let parts = [
        written(&function.attributes),
        function.prefixed_name("__rustydl_extern_"),
        generics.declaration(),
        comma_separated(parameters),
        output,
        generics.where_clause(),
        marker::statement("extern_spec", call),
    ];
    Ok(fill("const _: () = { $0 fn $1 $2($3) $4 $5 { $6 loop {} } };", &parts))
}

/// A free function has neither `self` nor `Self`.
fn without_self(owner: &Owner, input: TokenStream) -> TokenStream {
    let Some(self_type) = &owner.self_type else { return input };
    let tokens = list(input);
    let replace = |(index, token): (usize, &TokenTree)| -> TokenStream {
        let starts_path = starts_with(&tokens[index + 1..], "::");
        match token {
            TokenTree::Group(inner) => regroup(inner, without_self(owner, inner.stream())).into(),
            _ if is_word(token, "self") && !starts_path => {
                TokenTree::from(Ident::new("self_", token.span())).into()
            }
            _ if is_word(token, "Self") && starts_path => owner.qualified_self.clone(),
            _ if is_word(token, "Self") => {
                group(Delimiter::None, Span::call_site(), self_type.clone()).into()
            }
            _ => token.clone().into(),
        }
    };
    tokens.iter().enumerate().map(replace).collect()
}

/// Spells out the lifetimes that a method's result takes from `&self`.
fn borrowing_from_receiver(output: TokenStream) -> TokenStream {
    let tokens = list(output);
    let replace = |(index, token): (usize, &TokenTree)| -> TokenStream {
        match token {
            TokenTree::Group(inner) => {
                regroup(inner, borrowing_from_receiver(inner.stream())).into()
            }
            _ if is_sign(token, '&') && !starts_with(&tokens[index + 1..], "'") => {
                fill("&'receiver", &[])
            }
            _ if is_word(token, "_") && index > 0 && is_sign(&tokens[index - 1], '\'') => {
                fill("receiver", &[])
            }
            _ => token.clone().into(),
        }
    };
    tokens.iter().enumerate().map(replace).collect()
}
