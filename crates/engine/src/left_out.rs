//! The functions that a run does not take, and which of them claim something all the same.
//!
//! It reads tokens, because lowering every function that nobody asked for would take too long.

use std::ops::Range;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_logic::Source;
use rustydl_verdict::{Project, Target};
use serde::Serialize;

#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct LeftOut {
    /// How many functions get no verdict of their own.
    pub not_looked_at: usize,
    /// The names of those that have invariants or assertions, or are marked `#[verified]`.
    pub not_looked_at_with_claims: Vec<String>,
}

impl LeftOut {
    pub fn of(project: &Project, taken: &[Target]) -> LeftOut {
        let taken: FxHashSet<_> = taken.iter().map(Target::id).collect();
        let others =
            || project.targets().iter().filter(|it| it.is_function() && !taken.contains(&it.id()));
        let mut claiming: FxHashMap<Source, Vec<u32>> = FxHashMap::default();
        let has_claims = |target: &&Target| {
            target.span().is_some_and(|span| {
                let keywords =
                    claiming.entry(span.source).or_insert_with(|| claiming_functions(span.source));
                any_within(keywords, span.start..span.end)
            })
        };
        let names = others().filter(has_claims).map(|target| target.name().to_owned());
        LeftOut { not_looked_at_with_claims: names.collect(), not_looked_at: others().count() }
    }
}

fn any_within(sorted: &[u32], range: Range<u32>) -> bool {
    sorted.get(sorted.partition_point(|&at| at < range.start)).is_some_and(|at| range.contains(at))
}

/// The offset of the `fn` of each function with a claim, in rising order.
fn claiming_functions(source: Source) -> Vec<u32> {
    let mut offsets = Vec::new();
    let mut pending = Vec::from_iter(source.text.parse::<TokenStream>().ok());
    while let Some(stream) = pending.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        for item in tokens.split_inclusive(ends_item) {
            let keyword =
                item.iter().find(|it| matches!(it, TokenTree::Ident(word) if word == "fn"));
            if let Some(keyword) = keyword.filter(|_| has_claim(item.to_vec())) {
                let start = keyword.span().start();
                offsets.push(source.offset(start.line as u32, start.column as u32 + 1));
            }
        }
        pending.extend(tokens.iter().filter_map(inside));
    }
    offsets.sort_unstable();
    offsets
}

fn inside(token: &TokenTree) -> Option<TokenStream> {
    if let TokenTree::Group(group) = token { Some(group.stream()) } else { None }
}

fn ends_item(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        TokenTree::Punct(sign) => sign.as_char() == ';',
        _ => false,
    }
}

fn has_claim(item: Vec<TokenTree>) -> bool {
    let mut pending = vec![item];
    while let Some(tokens) = pending.pop() {
        if tokens.windows(3).any(is_claiming_macro) || tokens.windows(2).any(is_claiming_attribute)
        {
            return true;
        }
        pending.extend(tokens.iter().filter_map(inside).map(Vec::from_iter));
    }
    false
}

fn is_claiming_macro(tokens: &[TokenTree]) -> bool {
    let [TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(_)] = tokens else {
        return false;
    };
    let name = name.to_string();
    bang.as_char() == '!' && name.split('_').any(|word| matches!(word, "assert" | "invariant"))
}

fn is_claiming_attribute(tokens: &[TokenTree]) -> bool {
    let [TokenTree::Punct(hash), TokenTree::Group(attribute)] = tokens else { return false };
    let is_claim =
        |it| matches!(it, TokenTree::Ident(name) if name == "invariant" || name == "verified");
    hash.as_char() == '#' && attribute.stream().into_iter().any(is_claim)
}
