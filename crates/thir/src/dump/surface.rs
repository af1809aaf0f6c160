//! What code that is added to a crate must know of its definitions, read off their text.

use super::atoms::{self, Spans};
use super::tree::{Node, Tree};
use crate::types::DefId;

/// Every definition that a body or a declaration names, or `None` if one cannot be read.
pub fn mentioned_definitions(text: &str) -> Option<Vec<DefId>> {
    let mut found = Vec::new();
    for start in memchr::memmem::find_iter(text.as_bytes(), "DefId(") {
        let line = text[..start].rfind('\n').map_or(0, |at| at + 1);
        if text[line..start].contains('"') {
            continue;
        }
        let mut depth = 0;
        let closes = |&(_, byte): &(usize, u8)| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            byte == b')' && depth == 0
        };
        let (end, _) = text[start..].bytes().enumerate().find(closes)?;
        found.push(atoms::def_id(&text[start..=start + end]).ok()?);
    }
    found.sort();
    found.dedup();
    Some(found)
}

pub fn has_assembly(body: &str) -> bool {
    body.contains("\nkind: InlineAsm(")
}

/// The file that holds the items of a module.
pub fn module_file(module: &str) -> Option<String> {
    let tree = Tree::parse(module).ok()?;
    let owner = tree.root().field("node").ok()?;
    let mut node = owner.child(0).ok()?;
    if owner.head() != "Crate" {
        node = node.field("kind").ok()?.part("Mod").ok()?;
    }
    let inside = node.find("spans")?.find("inner_span")?;
    Some(Spans::default().read(inside)?.file.to_string())
}

/// The segments of the trait's path in an impl, as they are written there.
pub fn written_trait(of_impl: &str) -> Option<Vec<String>> {
    let tree = Tree::parse(of_impl).ok()?;
    let kind = tree.root().find("node")?.child(0).ok()?.find("kind")?;
    let header = kind.child(0).ok()?.find("of_trait")?.optional().ok()??;
    let segments = header.find("trait_ref")?.find("path")?.find("segments")?;
    let name = |segment: Node| Some(atoms::identifier(segment.find("ident")?).to_string());
    segments.children().map(name).collect()
}

/// How many lifetime parameters a struct or an enum has.
pub fn lifetime_count(adt: &str) -> Option<usize> {
    let tree = Tree::parse(adt).ok()?;
    let kind = tree.root().find("node")?.child(0).ok()?.find("kind")?;
    let params = kind.part("Generics").ok()?.find("params")?.children();
    Some(params.filter_map(|it| it.find("kind")).filter(|it| it.head() == "Lifetime").count())
}
