//! Shows that a side file only adds: apart from its annotations, every typed body and every item of
//! the annotated crate is the original's.
//!
//! Nodes are compared by their `Debug` text, so that no field can be forgotten.

use std::fmt::Debug;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::crates::Crates;
use crate::items::ItemKind;
use crate::spec::markers::{self, Marker};
use crate::thir::{Block, Body, ExprId, ExprKind, PatKind, Span, Stmt};
use crate::types::{DefId, Head};

/// Where the program changes, and how.
pub(super) struct Change(pub Option<Span>, pub String);

pub(super) fn compare(original: &Crates, annotated: &Crates) -> Result<(), Change> {
    let (old, new) = (Reader::new(original), Reader::new(annotated));
    let by_name = |reader: &Reader, def: &DefId| (reader.name(def.path()), reader.namespace(def));
    let counterparts: FxHashMap<_, &DefId> =
        new.definitions.iter().map(|def| (by_name(&new, def), def)).collect();
    let mut kept = FxHashSet::default();
    for def in old.definitions.iter().filter(|def| old.is_compared(def)) {
        let changed = |how| Change(old.start(def), format!("is no longer `{def}`{how}"));
        let &other = counterparts.get(&by_name(&old, def)).ok_or_else(|| changed(""))?;
        kept.insert(other);
        if old.item(def) != new.item(other) {
            return Err(changed(" as it was declared"));
        }
        let (before, after) = (old.code(def), new.code(other));
        let ends = [Line::default()];
        let mut pairs = before.lines.iter().chain(&ends).zip(after.lines.iter().chain(&ends));
        // An operand comes after its user, and is the more telling place.
        if let Some(first) = pairs.find(|(a, b)| a.text != b.text) {
            let is_operand =
                |(a, b): &(&Line, &Line)| a.is_leaf && a.span == b.span && a.text != b.text;
            let (line, _) = std::iter::once(first).chain(pairs).find(is_operand).unwrap_or(first);
            let span = line.span.clone().or_else(|| old.start(def));
            return Err(Change(span, format!("is no longer {}", line.shown)));
        }
        let mut unmatched = after.annotations;
        for annotation in &before.annotations {
            let found = unmatched.iter().position(|other| other == annotation);
            unmatched.swap_remove(found.ok_or_else(|| changed(" with its own annotations"))?);
        }
    }
    // Code runs through an impl without naming it, as a destructor does.
    for def in new.definitions.iter().filter(|def| !kept.contains(def)) {
        let holder = annotated.container(def).unwrap_or(def);
        let Some(ItemKind::Impl { of_trait: Some(bound), .. }) = annotated.kind(holder) else {
            continue;
        };
        let declared = annotated.member(&bound.of_trait, def.name());
        if holder == def || declared.is_none_or(|declared| kept.contains(declared)) {
            let what = format!("adds to the impls of `{}`", bound.of_trait.name());
            return Err(Change(new.start(def), what));
        }
    }
    Ok(())
}

/// One node of a body.
struct Line {
    text: String,
    span: Option<Span>,
    /// For the message.
    shown: String,
    is_leaf: bool,
}

impl Default for Line {
    fn default() -> Line {
        Line { text: String::new(), span: None, shown: "the same code".into(), is_leaf: false }
    }
}

/// A body with those of its closures.
#[derive(Default)]
struct Code {
    lines: Vec<Line>,
    annotations: Vec<String>,
}

struct Reader<'c> {
    crates: &'c Crates,
    definitions: Vec<DefId>,
    /// Added items shift the numbers in `{impl#1}` and `_#2`. Such a segment is known by its place.
    places: FxHashMap<String, String>,
}

/// The state of one pass over a body.
#[derive(Clone, Default)]
struct Walk<'c> {
    pending: Vec<(&'c Body, ExprId)>,
    skipped: Vec<(&'c Body, ExprId)>,
    /// Variables and labels, in the order in which they are met.
    numbers: FxHashMap<String, usize>,
}

impl<'c> Reader<'c> {
    fn new(crates: &'c Crates) -> Reader<'c> {
        let mut definitions = Vec::from_iter(crates.items().chain(&crates.user().bodies).cloned());
        definitions.sort();
        definitions.dedup();
        let mut reader = Reader { crates, definitions, places: FxHashMap::default() };
        let mut namesakes: FxHashMap<String, usize> = FxHashMap::default();
        let mut places = FxHashMap::default();
        for def in &reader.definitions {
            let segment = def.last_segment();
            if segment.starts_with('{') || def.name() == "_" {
                let start = reader.start(def).map(|span| (span.file, span.start));
                let place = format!("{}{start:?}", segment.split('#').next().unwrap_or_default());
                let parent = def.parent_path().replace(|it: char| it.is_ascii_digit(), "");
                let count = namesakes.entry(parent + &place).or_default();
                *count += 1;
                places.insert(def.path().to_owned(), format!("{place}{count}"));
            }
        }
        reader.places = places;
        reader
    }

    fn start(&self, def: &DefId) -> Option<Span> {
        let of_body = || self.crates.body(def).ok().and_then(|body| body[body.value].span.clone());
        self.crates.item(def).ok().and_then(|item| item.span.clone()).or_else(of_body)
    }

    fn name(&self, path: &str) -> String {
        let ends = path.match_indices("::").map(|(at, _)| at).chain([path.len()]);
        let segment = |(end, own)| self.places.get(&path[..end]).map_or(own, String::as_str);
        ends.zip(path.split("::")).map(segment).collect::<Vec<_>>().join("::")
    }

    /// A type and a function can have one path.
    fn namespace(&self, def: &DefId) -> (bool, Option<std::mem::Discriminant<ItemKind>>) {
        (self.crates.body_text(def).is_some(), self.crates.kind(def).map(std::mem::discriminant))
    }

    /// Modules and imports matter only by what names resolve to. A closure is part of its function.
    fn is_compared(&self, def: &DefId) -> bool {
        let has_no_code = matches!(
            self.crates.kind(def),
            Some(ItemKind::Module { .. } | ItemKind::Use { .. } | ItemKind::ExternCrate { .. })
        );
        !has_no_code && !def.name().starts_with("{closure") && !def.name().starts_with("{use")
    }

    fn item(&self, def: &DefId) -> Option<String> {
        Some(self.plain(self.crates.item(def).ok()?, &mut |name, number| format!("{name}{number}")))
    }

    fn code(&self, def: &DefId) -> Code {
        let (mut code, mut walk) = (Code::default(), Walk::default());
        self.enter(def, &mut walk, &mut code.lines);
        self.drain(&mut walk, &mut code.lines);
        let mut annotations = std::mem::take(&mut walk.skipped);
        while let Some(annotation) = annotations.pop() {
            let (mut inner, mut lines) = (walk.clone(), Vec::new());
            inner.pending.push(annotation);
            self.drain(&mut inner, &mut lines);
            annotations.extend(inner.skipped);
            code.annotations.push(lines.into_iter().map(|line| line.text).collect());
        }
        code
    }

    fn enter(&self, def: &DefId, walk: &mut Walk<'c>, lines: &mut Vec<Line>) {
        if let Ok(body) = self.crates.body(def) {
            let text = self.node((&body.params, body.result, body.value), body, walk);
            lines.push(Line { text, ..Line::default() });
        }
    }

    fn drain(&self, walk: &mut Walk<'c>, lines: &mut Vec<Line>) {
        while let Some((body, id)) = walk.pending.pop() {
            let expr = &body[peel(body, id, &mut walk.skipped)];
            let ty = &body.types[expr.ty.0];
            let text = match &expr.kind {
                ExprKind::Block(block) => {
                    let (stmts, value) = running_parts(body, block, &mut walk.skipped);
                    self.node((block.scope, block.is_unsafe, stmts, value), body, walk)
                }
                kind => self.node((kind, expr.ty), body, walk),
            };
            let shown = match (&expr.kind, ty.head()) {
                (ExprKind::Const { def, .. }, _) => format!("`{def}`"),
                (ExprKind::ZeroSized, Head::FnItem(def)) if ty.args().is_empty() => {
                    format!("`{def}`")
                }
                (ExprKind::Literal(_) | ExprKind::ZeroSized, _) => format!("`{ty}`"),
                _ => Line::default().shown,
            };
            let is_leaf = shown.starts_with('`');
            lines.push(Line { text, span: expr.span.clone(), shown, is_leaf });
            if let (ExprKind::Closure { .. }, Head::Closure(def)) = (&expr.kind, ty.head()) {
                self.enter(def, walk, lines);
            }
        }
    }

    /// The text of a node, whose operands are left for later.
    fn node(&self, node: impl Debug, body: &'c Body, walk: &mut Walk<'c>) -> String {
        let first = walk.pending.len();
        let text = self.plain(node, &mut |name, number| match name {
            "ExprId" => {
                walk.pending.push((body, ExprId(number)));
                "_".into()
            }
            "TypeId" => self.plain(&body.types[number], &mut |name, it| format!("{name}{it}")),
            "Local" | "Scope" => {
                let next = walk.numbers.len();
                walk.numbers.entry(format!("{name}{number}")).or_insert(next).to_string()
            }
            _ => format!("{name}{number}"),
        });
        walk.pending[first..].reverse();
        text
    }

    /// The `Debug` text without spans, with stable names of definitions, and with what `index`
    /// gives for each `Name(number)`.
    fn plain(&self, value: impl Debug, index: &mut dyn FnMut(&str, usize) -> String) -> String {
        let text = format!("{value:?}");
        let (mut out, mut rest) = (String::new(), text.as_str());
        while let Some(first) = rest.chars().next() {
            let length = match first {
                '"' => quoted_len(rest),
                _ => rest.find(|it: char| !it.is_alphanumeric()).unwrap_or(rest.len()),
            };
            let (word, after) = rest.split_at(length.max(first.len_utf8()));
            rest = after;
            let numbered = || {
                let (digits, after) = after.strip_prefix('(')?.split_once(')')?;
                Some((digits.parse().ok()?, after))
            };
            if matches!(word, "Span" | "DefId")
                && after.starts_with(" {")
                && let Some(start) = after.find('"')
            {
                let (quoted, after) = after[start..].split_at(quoted_len(&after[start..]));
                if word == "DefId" {
                    out += &self.name(quoted.trim_matches('"'));
                }
                rest = after.split_once('}').map_or("", |(_, after)| after);
            } else if let Some((number, after)) = numbered() {
                out += &index(word, number);
                rest = after;
            } else if out.ends_with("Printed(") {
                out += printed_type(word);
            } else {
                out += word;
            }
        }
        out
    }
}

/// rustc prints a type of the contracts crate under the side file's name for that crate.
fn printed_type(quoted: &str) -> &str {
    let names = ["__rustydl::", "rustydl_contracts::", "rml_contracts::", "prusti_contracts::"];
    let inside = |name| quoted.strip_prefix('"')?.strip_prefix(name);
    names.into_iter().find_map(inside).unwrap_or(quoted)
}

/// The length of the string literal that `text` starts with.
fn quoted_len(text: &str) -> usize {
    let mut is_escaped = false;
    let closes = |&byte: &u8| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    };
    text.as_bytes()[1..].iter().position(closes).map_or(text.len(), |at| at + 2)
}

/// `id` without the block that holds a loop's clauses, and what rustc puts around a block.
fn peel<'c>(body: &'c Body, mut id: ExprId, skipped: &mut Vec<(&'c Body, ExprId)>) -> ExprId {
    let same_type = |a: ExprId, b: ExprId| body.types[body[a].ty.0] == body.types[body[b].ty.0];
    loop {
        id = match &body[id].kind {
            ExprKind::Use(inner) | ExprKind::NeverToAny(inner) => *inner,
            ExprKind::Unsize(inner) if same_type(id, *inner) => *inner,
            ExprKind::Borrow { place, .. }
                if let ExprKind::Deref(inner) = body[*place].kind
                    && same_type(id, inner) =>
            {
                inner
            }
            ExprKind::Block(block @ Block { scope: None, is_unsafe: false, .. }) => {
                let mut annotations = Vec::new();
                let (stmts, Some(value)) = running_parts(body, block, &mut annotations) else {
                    return id;
                };
                if !stmts.is_empty() {
                    return id;
                }
                skipped.extend(annotations);
                value
            }
            _ => return id,
        };
    }
}

/// The statements and the value of a block, without its annotations.
fn running_parts<'c>(
    body: &'c Body,
    block: &'c Block,
    skipped: &mut Vec<(&'c Body, ExprId)>,
) -> (Vec<&'c Stmt>, Option<ExprId>) {
    let mut runs = |stmt: &&Stmt| {
        let annotation = match stmt {
            Stmt::Expr(id) => statement_marker(body, *id),
            Stmt::Let { pattern, value: Some(value), otherwise: None, .. }
                if matches!(pattern.kind, PatKind::Binding { .. } | PatKind::Wild) =>
            {
                snapshot_marker(body, *value)
            }
            Stmt::Let { .. } => None,
        };
        skipped.extend(annotation.map(|id| (body, id)));
        annotation.is_none()
    };
    (block.stmts.iter().filter(&mut runs).collect(), block.value)
}

/// A marker without an `else`, alone or as all of a block.
fn statement_marker(body: &Body, id: ExprId) -> Option<ExprId> {
    let id = match markers::block(body, id) {
        Some(Block { stmts, value: None, .. }) if let [Stmt::Expr(only)] = stmts[..] => only,
        _ => id,
    };
    let has_no_else = matches!(body[body.peel(id)].kind, ExprKind::If { otherwise: None, .. });
    (has_no_else && Marker::at(body, id).is_some()).then_some(id)
}

/// In `{ let kept = MARKER else { CONSTANT }; kept }`.
fn snapshot_marker(body: &Body, id: ExprId) -> Option<ExprId> {
    let block = markers::block(body, id)?;
    let [Stmt::Let { value: Some(marker), otherwise: None, .. }] = block.stmts[..] else {
        return None;
    };
    let kind = |id| &body[body.peel(id)].kind;
    let ExprKind::If { otherwise: Some(erased), .. } = kind(marker) else { return None };
    let is_inert =
        matches!((kind(*erased), kind(block.value?)), (ExprKind::Const { .. }, ExprKind::Var(_)));
    (is_inert && Marker::at(body, marker)?.kind == "snapshot").then_some(marker)
}
