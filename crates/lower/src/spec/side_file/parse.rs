//! Reads a side file. It has the outline of the crate, with only what is to be added.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::Mistake;

const MAX_DEPTH: usize = 64;

/// Some tokens of the side file, as the byte ranges of their texts.
pub(super) type Text = Vec<Range<usize>>;

/// Where a function or another item belongs.
#[derive(Clone, Default)]
pub(super) struct Home {
    pub modules: Vec<String>,
    /// The last name of the type of an impl, or the name of a trait.
    pub owner: Option<String>,
    /// The trait of an impl.
    pub of_trait: Option<String>,
}

pub(super) struct Item {
    pub home: Home,
    /// What a message points at.
    pub at: Range<usize>,
    pub kind: ItemKind,
}

pub(super) enum ItemKind {
    /// Annotations for a function of the crate.
    Function { name: String, attributes: Text, body: Outline },
    /// A logic function, a lemma, an import or an external specification.
    Added(Text),
}

/// What is added to a function's body.
#[derive(Default)]
pub(super) struct Outline {
    /// The statements for its start.
    pub statements: Text,
    /// Its first loops in the order of their keywords, nested ones too.
    pub loops: Vec<Loop>,
}

pub(super) struct Loop {
    pub keyword: String,
    pub at: Range<usize>,
    pub attributes: Text,
    pub statements: Text,
}

pub(super) fn tokens(text: &str) -> Result<Vec<TokenTree>, Mistake> {
    let unbalanced = |error: proc_macro2::LexError| {
        Mistake(error.span().byte_range(), "expected Rust tokens in matching brackets".into())
    };
    Ok(text.parse::<TokenStream>().map_err(unbalanced)?.into_iter().collect())
}

pub(super) fn items(text: &str) -> Result<Vec<Item>, Mistake> {
    let mut items = Vec::new();
    read_items(&tokens(text)?, &Home::default(), &mut items)?;
    match items.is_empty() {
        true => Err(Mistake(0..0, "the side file specifies nothing".into())),
        false => Ok(items),
    }
}

pub(super) fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name == word)
}

pub(super) fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(found) if found.as_char() == sign)
}

pub(super) fn braces(token: &TokenTree) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
        _ => None,
    }
}

pub(super) fn contents(group: &Group) -> Vec<TokenTree> {
    group.stream().into_iter().collect()
}

fn mistake<T>(token: &TokenTree, message: &str) -> Result<T, Mistake> {
    Err(Mistake(token.span().byte_range(), message.into()))
}

/// Splits off the attributes that `tokens` begin with.
fn attributes(tokens: &[TokenTree]) -> (&[TokenTree], &[TokenTree]) {
    let is_attribute =
        |pair: &&[TokenTree]| matches!(pair, [hash, TokenTree::Group(_)] if is_sign(hash, '#'));
    tokens.split_at(2 * tokens.chunks(2).take_while(is_attribute).count())
}

fn has_attribute(attributes: &[TokenTree], name: &str) -> bool {
    attributes.iter().any(|token| {
        matches!(token, TokenTree::Group(inside) if contents(inside).first().is_some_and(|path| is_word(path, name)))
    })
}

/// Without comments, which would swallow the rest of the line that the text is put on.
fn text(tokens: &[TokenTree]) -> Text {
    let (mut ranges, mut pending) = (Vec::new(), tokens.to_vec());
    while let Some(token) = pending.pop() {
        match token {
            // All tokens of a doc comment have its span.
            TokenTree::Group(group) if group.span().byte_range().len() > 1 => {
                let inside = contents(&group);
                if inside
                    .first()
                    .is_none_or(|first| first.span().byte_range() != group.span().byte_range())
                {
                    ranges
                        .extend([group.span_open().byte_range(), group.span_close().byte_range()]);
                    pending.extend(inside);
                }
            }
            TokenTree::Punct(_) if token.span().byte_range().len() > 1 => {}
            _ => ranges.push(token.span().byte_range()),
        }
    }
    ranges.sort_by_key(|range| range.start);
    ranges
}

fn read_items(mut tokens: &[TokenTree], home: &Home, items: &mut Vec<Item>) -> Result<(), Mistake> {
    // A comment on the whole file.
    while let [hash, bang, _, rest @ ..] = tokens
        && is_sign(hash, '#')
        && is_sign(bang, '!')
    {
        tokens = rest;
    }
    while let Some(first) = tokens.first() {
        let is_import = attributes(tokens).1.first().is_some_and(|first| is_word(first, "use"));
        let ends = |token: &TokenTree| is_sign(token, ';') || !is_import && braces(token).is_some();
        let Some(end) = tokens.iter().position(ends) else {
            return mistake(first, "expected an item that ends in `;` or `}`");
        };
        let (item, rest) = tokens.split_at(end + 1);
        read_item(item, home, items)?;
        tokens = rest;
    }
    Ok(())
}

fn read_item(item: &[TokenTree], home: &Home, items: &mut Vec<Item>) -> Result<(), Mistake> {
    let (marks, rest) = attributes(item);
    let keywords = ["fn", "mod", "impl", "trait", "use", "const", "predicate"];
    let find = |keyword: &str| rest.iter().position(|token| is_word(token, keyword));
    let first =
        rest.iter().position(|token| keywords.iter().any(|keyword| is_word(token, keyword)));
    let Some(keyword) = find("fn").filter(|_| first == find("const")).or(first) else {
        return mistake(
            &item[0],
            "expected `fn`, `mod`, `impl`, `trait`, `use`, `const` or `predicate!`",
        );
    };
    let [word, header @ .., last] = &rest[keyword..] else {
        return mistake(&rest[keyword], "expected a name");
    };
    let at = header.first().unwrap_or(word).span().byte_range();
    let is_new = ["logic", "lemma", "extern_spec"].iter().any(|name| has_attribute(marks, name));
    let name = header.first().map(|name| name.to_string().replace("r#", ""));
    let mut inner = home.clone();
    match (word.to_string().as_str(), name, braces(last)) {
        ("use" | "const" | "predicate", ..) => {}
        _ if is_new => {}
        ("fn", Some(name), block) => {
            let mut body = Outline::default();
            if let Some(block) = block {
                body.statements = read_outline(&contents(block), &mut body.loops, 0)?;
            }
            let kind = ItemKind::Function { name, attributes: text(marks), body };
            items.push(Item { home: inner, at, kind });
            return Ok(());
        }
        (word, name @ Some(_), Some(block))
            if home.owner.is_none() && home.modules.len() < MAX_DEPTH =>
        {
            match word {
                "mod" => inner.modules.extend(name),
                "trait" => inner.owner = name,
                _ => (inner.of_trait, inner.owner) = impl_names(header),
            }
            return read_items(&contents(block), &inner, items);
        }
        _ => return mistake(word, "expected a name and members in braces, outside any `impl`"),
    }
    items.push(Item { home: inner, at, kind: ItemKind::Added(text(item)) });
    Ok(())
}

/// The last names outside angle brackets of the trait and of the type.
fn impl_names(header: &[TokenTree]) -> (Option<String>, Option<String>) {
    let (mut of_trait, mut last, mut depth) = (None, None, 0usize);
    for token in header.iter().take_while(|token| !is_word(token, "where")) {
        match token {
            _ if is_sign(token, '<') => depth += 1,
            _ if is_sign(token, '>') => depth = depth.saturating_sub(1),
            _ if depth > 0 => {}
            _ if is_word(token, "for") => of_trait = last.take(),
            TokenTree::Ident(_) | TokenTree::Group(_) => last = Some(token.to_string()),
            _ => {}
        }
    }
    (of_trait, last.or(Some(String::new())))
}

/// The statements of a body; its loops go into `loops`.
fn read_outline(
    mut tokens: &[TokenTree],
    loops: &mut Vec<Loop>,
    depth: usize,
) -> Result<Text, Mistake> {
    let mut statements = Text::new();
    while let Some(first) = tokens.first() {
        let (marks, rest) = attributes(tokens);
        let is_loop =
            |token: &&TokenTree| ["loop", "while", "for"].iter().any(|word| is_word(token, word));
        let block =
            rest.iter().enumerate().find_map(|(index, token)| Some((index, braces(token)?)));
        if let (Some(keyword), Some((end, block))) = (rest.first().filter(is_loop), block)
            && depth < MAX_DEPTH
        {
            let (index, at) = (loops.len(), keyword.span().byte_range());
            loops.push(Loop {
                keyword: keyword.to_string(),
                at,
                attributes: text(marks),
                statements: Text::new(),
            });
            loops[index].statements = read_outline(&contents(block), loops, depth + 1)?;
            tokens = &rest[end + 1..];
            continue;
        }
        let length = match tokens {
            [name, bang, _, end, ..]
                if is_hint(name) && is_sign(bang, '!') && is_sign(end, ';') =>
            {
                4
            }
            [keyword, _, equals, name, bang, _, end, ..]
                if is_word(keyword, "let")
                    && is_sign(equals, '=')
                    && is_word(name, "snapshot")
                    && is_sign(bang, '!')
                    && is_sign(end, ';') =>
            {
                7
            }
            _ => {
                return mistake(
                    first,
                    "expected a loop, `ghost!(..);`, `proof_assert!(..);` or a snapshot",
                );
            }
        };
        statements.extend(text(&tokens[..length]));
        tokens = &tokens[length..];
    }
    Ok(statements)
}

fn is_hint(name: &TokenTree) -> bool {
    ["ghost", "proof_assert", "body_invariant"].iter().any(|hint| is_word(name, hint))
}
