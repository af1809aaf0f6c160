//! Splits the headers of functions and types into their parts.

use crate::tokens::*;
use proc_macro::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

#[derive(Clone, Default)]
pub struct Generics {
    /// Each parameter with its bounds and without its default.
    parameters: Vec<Vec<TokenTree>>,
    predicates: Vec<TokenStream>,
}

impl Generics {
    /// The `<..>` that `tokens` may begin with, and what follows it.
    pub fn parse(tokens: &[TokenTree]) -> (Generics, &[TokenTree]) {
        let length = angles_len(tokens);
        let inside = tokens.get(1..length.saturating_sub(1)).unwrap_or_default();
        let without_default = |parameter: &[TokenTree]| {
            parameter[..find_outside_angles(parameter, |token| is_sign(token, '='))
                .unwrap_or(parameter.len())]
                .to_vec()
        };
        let parameters = split_commas(inside).into_iter().map(without_default).collect();
        (Generics { parameters, predicates: Vec::new() }, &tokens[length..])
    }

    /// Takes the `where` clause off the end of `tokens`.
    pub fn take_where<'a>(&mut self, tokens: &'a [TokenTree]) -> &'a [TokenTree] {
        let Some(keyword) = tokens.iter().position(|token| is_word(token, "where")) else {
            return tokens;
        };
        self.predicates.extend(split_commas(&tokens[keyword + 1..]).into_iter().map(stream));
        &tokens[..keyword]
    }

    pub fn add_parameter(&mut self, parameter: TokenStream) {
        self.parameters.push(list(parameter));
    }

    pub fn add_predicate(&mut self, predicate: TokenStream) {
        self.predicates.push(predicate);
    }

    pub fn extend(&mut self, other: Generics) {
        self.parameters.extend(other.parameters);
        self.predicates.extend(other.predicates);
    }

    /// `<'a, T: Bound>`
    pub fn declaration(&self) -> TokenStream {
        let (lifetimes, others): (Vec<_>, Vec<_>) =
            self.parameters.iter().partition(|tokens| starts_with(tokens, "'"));
        fill(
            "<$0>",
            &[comma_separated(lifetimes.into_iter().chain(others).map(|tokens| stream(tokens)))],
        )
    }

    /// `<'a, T>`
    pub fn arguments(&self, with_lifetimes: bool) -> TokenStream {
        let names = self.parameters.iter().filter_map(|parameter| match attributes(parameter).1 {
            [tick, _, ..] if is_sign(tick, '\'') => {
                with_lifetimes.then(|| stream(&attributes(parameter).1[..2]))
            }
            [keyword, name, ..] if is_word(keyword, "const") => Some(name.clone().into()),
            other => other.first().cloned().map(TokenStream::from),
        });
        fill("<$0>", &[comma_separated(names)])
    }

    pub fn where_clause(&self) -> TokenStream {
        fill("where $0", &[comma_separated(self.predicates.iter().cloned())])
    }
}

pub fn comma_separated(parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    parts.into_iter().map(|part| fill("$0,", &[part])).collect()
}

pub struct Function {
    pub attributes: Vec<Attribute>,
    /// Everything between the attributes and the body.
    pub header: TokenStream,
    pub is_unsafe: bool,
    pub name: Ident,
    pub generics: Generics,
    pub parameters: Group,
    /// `-> T`, or nothing.
    pub output: TokenStream,
    pub body: Option<Group>,
}

impl Function {
    pub fn parse(item: &[TokenTree]) -> Result<Function> {
        Self::recognise(item)
            .map_or_else(|| error(Span::call_site(), "this annotation belongs on a function"), Ok)
    }

    fn recognise(item: &[TokenTree]) -> Option<Function> {
        if let [TokenTree::Group(fragment)] = item {
            return Self::recognise(&list(fragment.stream()));
        }
        let (attributes, rest) = attributes(item);
        let (last, header) = rest.split_last()?;
        let keyword = header.iter().position(|token| is_word(token, "fn"))?;
        let TokenTree::Ident(name) = unwrapped(header.get(keyword + 1)?) else { return None };
        let (mut generics, rest) = Generics::parse(&header[keyword + 2..]);
        let parameters = delimited(rest.first()?, Delimiter::Parenthesis)?.clone();
        let output = stream(generics.take_where(&rest[1..]));
        let body = delimited(&unwrapped(last), Delimiter::Brace).cloned();
        let is_unsafe = header[..keyword].iter().any(|token| is_word(token, "unsafe"));
        Some(Function {
            attributes,
            header: stream(header),
            is_unsafe,
            name,
            generics,
            parameters,
            output,
            body,
        })
    }

    pub fn prefixed_name(&self, prefix: &str) -> TokenStream {
        let name = self.name.to_string();
        TokenTree::from(Ident::new(
            &format!("{prefix}{}", name.trim_start_matches("r#")),
            self.name.span(),
        ))
        .into()
    }
}

/// Looks through the invisible brackets around a fragment of a `macro_rules` macro.
fn unwrapped(token: &TokenTree) -> TokenTree {
    match delimited(token, Delimiter::None).map(|inner| list(inner.stream())).as_deref() {
        Some([only]) => unwrapped(only),
        _ => token.clone(),
    }
}
