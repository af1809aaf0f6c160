//! Finds where in the crate's source each part of a side file goes.

use std::collections::BTreeSet;

use proc_macro2::TokenTree;
use rustydl_logic::Source;

use super::Mistake;
use super::parse::{self, Home, Item, ItemKind as Written, Outline, Text, is_sign, is_word};
use super::splice::Splices;
use crate::crates::Crates;
use crate::items::ItemKind;
use crate::thir::Span;
use crate::types::{DefId, plain_name};

/// Names of the crate's own win over these.
const IMPORT: &str = " use ::__rustydl::*; ";

pub(super) fn place(crates: &Crates, items: &[Item], side: Source) -> Result<Splices, Mistake> {
    let mut splices = Splices::new(&crates.user().dump.root, side);
    let mut modules = BTreeSet::new();
    for item in items {
        let fail = |message: String| Mistake(item.at.clone(), message);
        let home = &item.home;
        if modules.insert(&home.modules) {
            let module = Home { modules: home.modules.clone(), ..Home::default() };
            let (file, end) = end_of_an_item(crates, &module, &mut splices).map_err(fail)?;
            splices.insert_own(file, end, IMPORT);
        }
        match &item.kind {
            Written::Added(text) => {
                let (file, end) = end_of_an_item(crates, home, &mut splices).map_err(fail)?;
                splices.insert(file, end, text);
            }
            Written::Function { name, attributes, body } => {
                let span = function(crates, home, name).map_err(fail)?;
                annotate(&mut splices, span, attributes, body, item)?;
            }
        }
    }
    Ok(splices)
}

fn is_in(crates: &Crates, def: &DefId, home: &Home) -> bool {
    let holder = crates.container(def);
    let path = holder.unwrap_or(def).segments().map(plain_name).collect::<Vec<_>>();
    let (owner, of_trait) = match holder.map(|holder| (holder, crates.kind(holder))) {
        Some((_, Some(ItemKind::Impl { of_trait, self_ty, .. }))) => {
            let written = self_ty.to_string();
            let name =
                written.trim_start_matches(['&']).trim_start_matches("mut ").split('<').next();
            (name.map(str::to_owned), of_trait.as_ref().map(|bound| bound.of_trait.name()))
        }
        Some((of_trait, _)) => (Some(of_trait.name().to_owned()), None),
        None => (None, None),
    };
    let bare = |name: &Option<String>| name.as_ref().map(|name| name.replace(' ', ""));
    path.split_last().is_some_and(|(_, modules)| modules == home.modules)
        && bare(&owner) == bare(&home.owner)
        && of_trait == home.of_trait.as_deref()
}

fn describe(home: &Home, name: &str) -> String {
    let owner = match (&home.owner, &home.of_trait) {
        (Some(owner), Some(of_trait)) => Some(format!("<{owner} as {of_trait}>")),
        (owner, _) => owner.clone(),
    };
    let path = home.modules.iter().chain(&owner).map(String::as_str).chain([name]);
    path.filter(|segment| !segment.is_empty()).collect::<Vec<_>>().join("::")
}

fn function<'c>(crates: &'c Crates, home: &Home, name: &str) -> Result<&'c Span, String> {
    let is_function =
        |def: &&DefId| def.name() == name && matches!(crates.kind(def), Some(ItemKind::Fn { .. }));
    let found = crates.items().filter(is_function).filter(|def| is_in(crates, def, home));
    let spans: Vec<&Span> = found.filter_map(|def| crates.item(def).ok()?.span.as_ref()).collect();
    let (path, krate) = (describe(home, name), &crates.user().dump.name);
    match spans[..] {
        [] => Err(format!(
            "`{krate}` has no function `{path}`; a new one is `#[logic]` or `#[lemma]`"
        )),
        [span] => Ok(span),
        _ => Err(format!("`{krate}` has {} functions named `{path}`", spans.len())),
    }
}

/// A place for a new item in `home`.
fn end_of_an_item<'c>(
    crates: &'c Crates,
    home: &Home,
    splices: &mut Splices,
) -> Result<(&'c str, usize), String> {
    let is_whole = |def: &&DefId| {
        use ItemKind::*;
        matches!(
            crates.kind(def),
            Some(Fn { .. } | Adt { .. } | Trait { .. } | Impl { .. } | Module { .. })
        )
    };
    let neighbours = crates.items().filter(|def| is_in(crates, def, home)).filter(is_whole);
    let spans = neighbours.filter_map(|def| crates.item(def).ok()?.span.as_ref());
    let Some(span) =
        spans.filter(|span| !span.from_macro).min_by_key(|span| (&span.file, span.end))
    else {
        let krate = &crates.user().dump.name;
        return Err(format!(
            "`{krate}` has no `{}` with items written out in it",
            describe(home, "")
        ));
    };
    Ok((&span.file, splices.source(&span.file)?.offset(span.end.0, span.end.1) as usize))
}

fn annotate(
    splices: &mut Splices,
    span: &Span,
    attributes: &Text,
    outline: &Outline,
    item: &Item,
) -> Result<(), Mistake> {
    let fail = |message: String| Mistake(item.at.clone(), message);
    let source = splices.source(&span.file).map_err(fail)?;
    let [start, end] =
        [span.start, span.end].map(|(line, column)| source.offset(line, column) as usize);
    let tokens = parse::tokens(source.text.get(start..end).unwrap_or_default()).unwrap_or_default();
    let Some(last) = tokens.last().filter(|_| tokens.iter().any(|token| is_word(token, "fn")))
    else {
        return Err(fail("a macro writes this function, so it has no text to annotate".into()));
    };
    splices.insert(&span.file, start, attributes);
    let Some(body) = parse::braces(last) else {
        let is_bare = outline.loops.is_empty() && outline.statements.is_empty();
        return if is_bare { Ok(()) } else { Err(fail("this function has no body".into())) };
    };
    splices.insert_own(&span.file, start, "#[verified] ");
    splices.insert(&span.file, start + body.span_open().byte_range().end, &outline.statements);
    let mut loops = Vec::new();
    find_loops(&parse::contents(body), &mut loops);
    for (index, written) in outline.loops.iter().enumerate() {
        let Some(found) = loops.get(index).filter(|found| found.keyword == written.keyword) else {
            let all: Vec<String> =
                loops.iter().map(|found| format!("`{}`", found.keyword)).collect();
            let message = match all.is_empty() {
                true => "the function has no loop".to_owned(),
                false => format!("the function's loops are {}, in this order", all.join(", ")),
            };
            return Err(Mistake(written.at.clone(), message));
        };
        splices.insert(&span.file, start + found.start, &written.attributes);
        splices.insert(&span.file, start + found.inside, &written.statements);
    }
    Ok(())
}

struct FoundLoop {
    keyword: String,
    /// Where it starts, with its label.
    start: usize,
    /// Where the statements of its body start.
    inside: usize,
}

fn find_loops(tokens: &[TokenTree], loops: &mut Vec<FoundLoop>) {
    for (index, token) in tokens.iter().enumerate() {
        let rest = &tokens[index + 1..];
        // A pattern may have braces. `impl A for B` and `for<'a>` have no `in`.
        let head = match token {
            TokenTree::Group(group) => {
                find_loops(&parse::contents(group), loops);
                None
            }
            _ if is_word(token, "for") => rest
                .iter()
                .take_while(|token| !is_sign(token, ';') && !is_word(token, "for"))
                .position(|token| is_word(token, "in")),
            _ if is_word(token, "while")
                && rest.first().is_some_and(|next| is_word(next, "let")) =>
            {
                rest.iter().position(|token| is_sign(token, '='))
            }
            _ => (is_word(token, "while") || is_word(token, "loop")).then_some(0),
        };
        let Some(body) = head.and_then(|head| rest[head..].iter().find_map(parse::braces)) else {
            continue;
        };
        let label = index.checked_sub(3).map(|at| &tokens[at]).filter(|tick| is_sign(tick, '\''));
        let start = label.filter(|_| is_sign(&tokens[index - 1], ':')).unwrap_or(token).span();
        let (start, inside) = (start.byte_range().start, body.span_open().byte_range().end);
        loops.push(FoundLoop { keyword: token.to_string(), start, inside });
    }
}
