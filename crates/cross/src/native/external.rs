//! The real function that an external specification is about, as the specification writes it.
//! rustc's own path for it may lead through private modules of `std`.

use proc_macro2::{Delimiter, LineColumn, Spacing, TokenStream, TokenTree};
use rustydl_lower::Program;
use rustydl_thir::types::{DefId, plain_name};

use super::sites::identifier;

/// The name of each generic parameter, with the text that takes its place.
type Arguments<'a> = &'a [(&'a str, String)];

pub(super) fn specified_name(def: &DefId) -> Option<&str> {
    def.name().strip_prefix("__rustydl_extern_")
}

/// The imports that the specification makes, and an expression for the function.
pub(super) fn callee(program: &Program, def: &DefId, args: Arguments) -> Option<(String, String)> {
    let source = program.span_of(def)?.source;
    let mut search = Search { name: specified_name(def)?, args, found: Vec::new() };
    search.items(source.text.parse().ok()?, None);
    // Only clauses and parameters have places of their own, which tell namesakes apart.
    let spans =
        program.resolver().crates.body(def).ok()?.exprs.iter().filter_map(|it| it.span.as_ref());
    let written = spans.filter(|span| !span.from_macro && *span.file == source.path);
    let starts: Vec<_> = written.map(|span| span.start).collect();
    let is_alone = search.found.len() == 1;
    let is_meant = |it: &Declaration| is_alone || starts.iter().any(|at| it.extent.contains(at));
    search.found.into_iter().find(is_meant).map(|it| (it.imports, it.callee))
}

struct Declaration {
    extent: std::ops::RangeInclusive<(u32, u32)>,
    imports: String,
    callee: String,
}

/// What surrounds the items inside an `#[extern_spec]`.
#[derive(Clone, Default)]
struct Owner {
    imports: String,
    prefix: String,
}

struct Search<'a> {
    name: &'a str,
    args: Arguments<'a>,
    found: Vec<Declaration>,
}

impl Search<'_> {
    fn items(&mut self, stream: TokenStream, mut outer: Option<Owner>) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let mut items = Vec::new();
        let mut rest = &tokens[..];
        while let Some(first) = rest.first() {
            let is_import = is_word(first, "use");
            let ends = |it: &TokenTree| is_sign(it, ';') || !is_import && block(it).is_some();
            let item;
            (item, rest) =
                rest.split_at(rest.iter().position(ends).map_or(rest.len(), |at| at + 1));
            match &mut outer {
                Some(owner) if is_import => owner.imports += &self.text(item),
                _ => items.push(item),
            }
        }
        for item in items {
            let owner = outer.clone().or_else(|| self.attribute(item));
            let keywords = ["fn", "mod", "impl", "trait"];
            let keyword = item.iter().position(|it| keywords.iter().any(|word| is_word(it, word)));
            let inner = match (owner, keyword) {
                (Some(owner), Some(at)) if is_word(&item[at], "fn") => {
                    self.function(owner, item, &item[at + 1..]);
                    continue;
                }
                (Some(owner), Some(at)) => Some(self.inside(owner, &item[at..item.len() - 1])),
                _ => None,
            };
            if let Some(members) = item.last().and_then(block) {
                self.items(members, inner);
            }
        }
    }

    fn attribute(&self, item: &[TokenTree]) -> Option<Owner> {
        item.iter().find_map(|token| {
            let TokenTree::Group(group) = token else { return None };
            let inside: Vec<TokenTree> = group.stream().into_iter().collect();
            let at = inside.iter().position(|it| is_word(it, "extern_spec"));
            let prefix =
                match inside.get(at.filter(|_| group.delimiter() == Delimiter::Bracket)? + 1) {
                    Some(TokenTree::Group(path)) if !path.stream().is_empty() => {
                        format!("{}::", path.stream())
                    }
                    _ => String::new(),
                };
            Some(Owner { prefix, ..Owner::default() })
        })
    }

    /// `header` starts with `mod`, `impl` or `trait`.
    fn inside(&self, outer: Owner, header: &[TokenTree]) -> Owner {
        let prefix = match header {
            [keyword, rest @ ..] if is_word(keyword, "impl") => {
                let rest = generics(rest).1;
                let rest =
                    &rest[..outside_angles(rest, |it| is_word(it, "where")).unwrap_or(rest.len())];
                match outside_angles(rest, |it| is_word(it, "for")) {
                    Some(at) => {
                        format!("<{} as {}>::", self.text(&rest[at + 1..]), self.text(&rest[..at]))
                    }
                    None => format!("<{}>::", self.text(rest)),
                }
            }
            [keyword, name, rest @ ..] if is_word(keyword, "trait") => {
                let (subject, args) = (self.replaced("Implementor"), self.turbofish(rest));
                format!("<{subject} as {}{name}{args}>::", outer.prefix)
            }
            _ => format!("{}{}::", outer.prefix, self.text(header.get(1..).unwrap_or(&[]))),
        };
        Owner { prefix, ..outer }
    }

    fn function(&mut self, owner: Owner, item: &[TokenTree], signature: &[TokenTree]) {
        if let [name, rest @ ..] = signature
            && plain_name(&name.to_string()) == self.name
        {
            let position = |at: LineColumn| (at.line as u32, at.column as u32 + 1);
            let extent =
                position(item[0].span().start())..=position(item[item.len() - 1].span().end());
            let callee =
                format!("{}{}{}", owner.prefix, identifier(self.name), self.turbofish(rest));
            self.found.push(Declaration { extent, imports: owner.imports, callee });
        }
    }

    /// The arguments for the generic parameters that the tokens start by declaring.
    fn turbofish(&self, tokens: &[TokenTree]) -> String {
        let (mut rest, mut args) = (generics(tokens).0, Vec::new());
        while !rest.is_empty() {
            let end = outside_angles(rest, |it| is_sign(it, ',')).unwrap_or(rest.len());
            if let Some(TokenTree::Ident(name)) =
                rest[..end].iter().find(|it| !is_word(it, "const"))
            {
                args.push(self.replaced(&name.to_string()));
            }
            rest = rest.get(end + 1..).unwrap_or(&[]);
        }
        if args.is_empty() { String::new() } else { format!("::<{}>", args.join(", ")) }
    }

    fn replaced(&self, name: &str) -> String {
        let arg = self.args.iter().find(|(param, _)| *param == name);
        arg.map_or(name, |(_, text)| text).to_owned()
    }

    /// On one line, with the generic parameters replaced and the lifetimes left to inference.
    fn text(&self, tokens: &[TokenTree]) -> String {
        let mut text = String::new();
        for token in tokens {
            match token {
                TokenTree::Ident(_) if text.ends_with('\'') => text += "_ ",
                TokenTree::Ident(name) => text += &(self.replaced(&name.to_string()) + " "),
                TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint => {
                    text.push(sign.as_char())
                }
                TokenTree::Group(group) => {
                    let inside = self.text(&group.stream().into_iter().collect::<Vec<_>>());
                    text += &match group.delimiter() {
                        Delimiter::Bracket => format!("[{inside}]"),
                        Delimiter::Brace => format!("{{{inside}}}"),
                        _ => format!("({inside})"),
                    };
                }
                other => text += &format!("{other} "),
            }
        }
        text
    }
}

/// What is between the angle brackets that the tokens start with, and what follows them.
fn generics(tokens: &[TokenTree]) -> (&[TokenTree], &[TokenTree]) {
    match tokens {
        [open, rest @ ..] if is_sign(open, '<') => {
            let end = outside_angles(rest, |it| is_sign(it, '>')).unwrap_or(rest.len());
            (&rest[..end], rest.get(end + 1..).unwrap_or(&[]))
        }
        _ => (&[], tokens),
    }
}

fn outside_angles(tokens: &[TokenTree], test: impl Fn(&TokenTree) -> bool) -> Option<usize> {
    let mut depth = 0;
    (0..tokens.len()).find(|&at| {
        let token = &tokens[at];
        if at > 0 && is_sign(&tokens[at - 1], '-') && is_sign(token, '>') {
            return false;
        }
        let is_found = depth == 0 && test(token);
        depth += i32::from(is_sign(token, '<')) - i32::from(is_sign(token, '>'));
        is_found
    })
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name == word)
}

fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(found) if found.as_char() == sign)
}

fn block(token: &TokenTree) -> Option<TokenStream> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group.stream()),
        _ => None,
    }
}
