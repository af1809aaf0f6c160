//! Where code can be added to a crate so that it sees a definition, private or not.

use rustydl_thir::crates::Crates;
use rustydl_thir::dump::surface;
use rustydl_thir::items::ItemKind;
use rustydl_thir::types::{DefId, plain_name};

/// A place between two items.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    /// The position of the crate.
    pub krate: usize,
    pub file: String,
    /// A line and a column, both from 1. Without them it is the end of the file.
    pub position: Option<(u32, u32)>,
}

/// The nearest site of a definition.
pub(super) struct Scope {
    pub site: Site,
    /// What precedes the definition's name there.
    pub prefix: String,
    /// The sites of the modules further out, the root last, each with the path from it to the
    /// site before. `None` inside a body, which no path leads into.
    pub outwards: Option<Vec<(Site, String)>>,
}

pub(super) fn file_of(crates: &Crates, module: &DefId) -> Option<String> {
    surface::module_file(crates.item_text(module)?)
}

pub(super) fn position_of_crate(crates: &Crates, def: &DefId) -> Option<usize> {
    crates.all.iter().position(|krate| krate.root.root() == def.root())
}

/// A name as any edition can write it.
pub fn identifier(name: &str) -> String {
    match plain_name(name) {
        name @ ("self" | "Self" | "super" | "crate") => name.to_owned(),
        name if name.starts_with(|first: char| first.is_ascii_digit()) => name.to_owned(),
        name => format!("r#{name}"),
    }
}

/// With `in_module`, the bodies around the definition are passed over.
pub(super) fn scope_of(crates: &Crates, def: &DefId, in_module: bool) -> Option<Scope> {
    let krate = position_of_crate(crates, def)?;
    let modules = modules_around(crates, &crates.all[krate].root, def);
    let is_nested = modules.last()?.path() != def.parent_path();
    if is_nested
        && !in_module
        && let Some(span) = crates.item(def).ok()?.span.as_ref().filter(|span| !span.from_macro)
    {
        let site = Site { krate, file: span.file.to_string(), position: Some(span.end) };
        return Some(Scope { site, prefix: String::new(), outwards: None });
    }
    let (mut steps, mut path) = (Vec::new(), String::new());
    for module in modules.iter().rev() {
        if let Some(site) = end_of_module(crates, krate, module) {
            steps.push((site, format!("self::{}", std::mem::take(&mut path))));
        }
        path = format!("{}::{path}", identifier(module.name()));
    }
    let (site, prefix) = steps.first()?.clone();
    Some(Scope { site, prefix, outwards: (!is_nested).then(|| steps.split_off(1)) })
}

/// From the root inwards, up to the first body.
fn modules_around(crates: &Crates, root: &DefId, def: &DefId) -> Vec<DefId> {
    let mut modules = vec![root.clone()];
    let parent = DefId::known(def.parent_path());
    for segment in parent.segments() {
        let Some(ItemKind::Module { items }) = crates.kind(&modules[modules.len() - 1]) else {
            break;
        };
        let mut namesakes = items.iter().filter(|item| item.last_segment() == segment);
        match namesakes.find(|item| matches!(crates.kind(item), Some(ItemKind::Module { .. }))) {
            Some(module) => modules.push(module.clone()),
            None => break,
        }
    }
    modules
}

/// `None` for a module whose braces stand in a macro.
fn end_of_module(crates: &Crates, krate: usize, module: &DefId) -> Option<Site> {
    let file = file_of(crates, module)?;
    match &crates.item(module).ok()?.span {
        Some(span) if *span.file == file => {
            let brace = (span.end.0, span.end.1.saturating_sub(1));
            (!span.from_macro).then_some(Site { krate, file, position: Some(brace) })
        }
        _ => Some(Site { krate, file, position: None }),
    }
}
