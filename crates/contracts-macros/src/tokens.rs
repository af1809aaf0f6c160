//! Small tools for reading and writing token streams.

use proc_macro::{Delimiter, Group, Literal, Spacing, Span, TokenStream, TokenTree};

/// A misuse of an annotation, reported as a compile error.
pub struct Error(pub Span, pub String);

pub type Result<T> = std::result::Result<T, Error>;

pub fn error<T>(span: Span, message: &str) -> Result<T> {
    Err(Error(span, message.to_owned()))
}

impl Error {
    pub fn into_tokens(self) -> TokenStream {
        let call = fill("compile_error! { $0 }", &[string(&self.1)]);
        call.into_iter().map(|token| at(self.0, token)).collect()
    }
}

pub fn list(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

pub fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

pub fn string(text: &str) -> TokenStream {
    TokenTree::from(Literal::string(text)).into()
}

pub fn at(span: Span, mut token: TokenTree) -> TokenTree {
    token.set_span(span);
    token
}

pub fn group(delimiter: Delimiter, span: Span, inside: TokenStream) -> TokenTree {
    at(span, Group::new(delimiter, inside).into())
}

/// `original` with other contents.
pub fn regroup(original: &Group, inside: TokenStream) -> TokenTree {
    group(original.delimiter(), original.span(), inside)
}

/// The tokens of `template`, with `$0`, `$1`, .. replaced by `parts`.
pub fn fill(template: &str, parts: &[TokenStream]) -> TokenStream {
    fn replace(template: TokenStream, parts: &[TokenStream]) -> TokenStream {
        let mut out = TokenStream::new();
        let mut tokens = template.into_iter();
        while let Some(token) = tokens.next() {
            match &token {
                TokenTree::Group(inner) => {
                    out.extend([regroup(inner, replace(inner.stream(), parts))])
                }
                TokenTree::Punct(sign) if sign.as_char() == '$' => {
                    let index =
                        tokens.next().and_then(|index| index.to_string().parse::<usize>().ok());
                    out.extend([parts[index.expect("a template's `$` has a number")].clone()]);
                }
                _ => out.extend([token]),
            }
        }
        out
    }
    replace(template.parse().expect("templates are well bracketed"), parts)
}

pub fn word(token: &TokenTree) -> Option<String> {
    match token {
        TokenTree::Ident(name) => Some(name.to_string()),
        _ => None,
    }
}

pub fn is_word(token: &TokenTree, expected: &str) -> bool {
    word(token).is_some_and(|found| found == expected)
}

pub fn is_sign(token: &TokenTree, expected: char) -> bool {
    matches!(token, TokenTree::Punct(sign) if sign.as_char() == expected)
}

pub fn delimited(token: &TokenTree, delimiter: Delimiter) -> Option<&Group> {
    match token {
        TokenTree::Group(inner) if inner.delimiter() == delimiter => Some(inner),
        _ => None,
    }
}

pub fn is_block(token: &TokenTree) -> bool {
    delimited(token, Delimiter::Brace).is_some()
}

/// Whether `tokens` begin with the operator `signs`, written without spaces. Only the first two
/// signs must touch: `macro_rules` passes `==>` on as `==` and `>`.
pub fn starts_with(tokens: &[TokenTree], signs: &str) -> bool {
    signs.chars().enumerate().all(|(index, expected)| {
        matches!(tokens.get(index), Some(TokenTree::Punct(sign))
            if sign.as_char() == expected && (index > 0 || signs.len() == 1 || sign.spacing() == Spacing::Joint))
    })
}

/// The first position outside angle brackets that satisfies `wanted`. For types and headers only.
pub fn find_outside_angles(
    tokens: &[TokenTree],
    wanted: impl Fn(&TokenTree) -> bool,
) -> Option<usize> {
    let mut depth = 0usize;
    for (index, token) in tokens.iter().enumerate() {
        if is_sign(token, '>') && !(index > 0 && starts_with(&tokens[index - 1..], "->")) {
            depth = depth.saturating_sub(1);
        }
        if depth == 0 && wanted(token) {
            return Some(index);
        }
        if is_sign(token, '<') {
            depth += 1;
        }
    }
    None
}

/// The length of the `<..>` that `tokens` begin with, or 0.
pub fn angles_len(tokens: &[TokenTree]) -> usize {
    if !starts_with(tokens, "<") {
        return 0;
    }
    find_outside_angles(tokens, |token| is_sign(token, '>')).map_or(tokens.len(), |close| close + 1)
}

/// The comma-separated parts of a parameter list.
pub fn split_commas(mut tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut parts = Vec::new();
    while !tokens.is_empty() {
        let end = find_outside_angles(tokens, |token| is_sign(token, ',')).unwrap_or(tokens.len());
        parts.push(&tokens[..end]);
        tokens = tokens.get(end + 1..).unwrap_or_default();
    }
    parts
}

/// The first `name` at any depth. A binding must reuse it to be visible through macro hygiene.
pub fn find_word(tokens: TokenStream, name: &str) -> Option<TokenTree> {
    tokens.into_iter().find_map(|token| match &token {
        TokenTree::Group(inner) => find_word(inner.stream(), name),
        _ => is_word(&token, name).then_some(token),
    })
}

/// An outer attribute, `#[path(arguments)]`.
#[derive(Clone)]
pub struct Attribute {
    pub tokens: TokenStream,
    pub path: TokenStream,
    /// The last segment of the path.
    pub name: String,
    pub arguments: TokenStream,
}

/// The outer attributes that `tokens` begin with, and what follows them.
pub fn attributes(mut tokens: &[TokenTree]) -> (Vec<Attribute>, &[TokenTree]) {
    let mut found = Vec::new();
    while let [hash, brackets, rest @ ..] = tokens
        && is_sign(hash, '#')
        && let Some(brackets) = delimited(brackets, Delimiter::Bracket)
    {
        let inside = list(brackets.stream());
        let (path, arguments) = match inside.as_slice() {
            [path @ .., TokenTree::Group(arguments)] => (path, arguments.stream()),
            path => (path, TokenStream::new()),
        };
        let name = path.last().and_then(word).unwrap_or_default();
        found.push(Attribute { tokens: stream(&tokens[..2]), path: stream(path), name, arguments });
        tokens = rest;
    }
    (found, tokens)
}

pub fn written<'a>(attributes: impl IntoIterator<Item = &'a Attribute>) -> TokenStream {
    attributes.into_iter().map(|attribute| attribute.tokens.clone()).collect()
}
