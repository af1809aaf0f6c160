//! One numbering for the definitions of a crate that is printed in several runs.
//!
//! An id is a path and a number. The path is the compiler's own and the same in each run. The
//! number counts definitions, closures among them, so a copy without bodies has others. The items'
//! numbers are therefore put into all other text, by path. Namesakes in different namespaces share
//! a path, and a crate has a numbering only if they are modules, macros or imports, which no body
//! mentions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::text::{Id, Section, Span, ids, renumbered, sections};
use crate::dump::Bodies;
use crate::{Compilation, Dump};

/// The numbers of what the items do not declare start here. No crate has so many definitions.
const UNDECLARED: u32 = 1 << 30;

#[derive(Clone, Copy, Default)]
struct Namesakes {
    module: Option<u32>,
    other: Option<u32>,
    /// Whether the other one may be a type or a trait, which items mention as they do a module.
    is_type: bool,
}

pub(super) struct Numbers<'t> {
    /// The path of the crate, as in `search[385e]`.
    pub root: &'t str,
    pub items: Vec<Section<'t>>,
    by_path: FxHashMap<&'t str, Namesakes>,
}

impl<'t> Numbers<'t> {
    pub fn of(hir: &'t str) -> Option<Numbers<'t>> {
        let items = sections(hir)?;
        let root = items.first()?.id.path;
        // A copy numbers constants and closures otherwise, and so the items inside them.
        let is_numbered = |path: &str| path.contains("{constant#") || path.contains("{closure#");
        if items.iter().any(|item| is_numbered(item.id.parent())) {
            return None;
        }
        let kinds: FxHashMap<Id, &str> = items.iter().map(|item| (item.id, item.kind())).collect();
        let mut by_path: FxHashMap<&str, Namesakes> = FxHashMap::default();
        for (id, _) in ids(hir, root) {
            if id.is_anonymous() || id.is_lifetime() {
                continue;
            }
            let namesakes = by_path.entry(id.path).or_default();
            let slot = match kinds.get(&id) {
                Some(&("Macro" | "Use")) => continue,
                Some(&"Mod") => &mut namesakes.module,
                kind => {
                    namesakes.is_type |= !matches!(kind, Some(&("Fn" | "Const" | "Static")));
                    &mut namesakes.other
                }
            };
            let is_second = *slot.get_or_insert(id.number) != id.number;
            if is_second || namesakes.is_type && namesakes.module.is_some() {
                return None;
            }
        }
        Some(Numbers { root, items, by_path })
    }

    pub fn in_body(&self, id: Id) -> u32 {
        self.by_path.get(id.path).and_then(|it| it.other.or(it.module)).unwrap_or(UNDECLARED)
    }

    /// An import of a module and a function of one name is read for the module alone.
    fn in_item(&self, id: Id) -> u32 {
        self.by_path.get(id.path).and_then(|it| it.module.or(it.other)).unwrap_or(UNDECLARED)
    }

    /// The crate's own bodies in this numbering. `None` if an item is missing, if a body is not
    /// where its item is, or if two definitions would become one.
    pub fn for_bodies(&self, Bodies { text: thir, item_count }: &Bodies) -> Option<String> {
        // Every item of a copy is one of the source, so with equal counts none is missing.
        if *item_count != Some(self.items.len()) {
            return None;
        }
        let declared: FxHashMap<Id, Section> = self.items.iter().map(|it| (it.id, *it)).collect();
        let (mut anonymous, mut uses) = (FxHashMap::default(), FxHashMap::default());
        for body in sections(thir)? {
            if body.id.is_anonymous() {
                // The compiler can give two constants of one function the same path.
                let uses = uses.entry(body.id.path).and_modify(|uses| *uses += 1).or_insert(0);
                anonymous.insert(body.id, UNDECLARED + *uses);
                continue;
            }
            let item = declared.get(&Id { number: self.in_body(body.id), ..body.id })?;
            if item.is_function() && !item.extent().is_none_or(|extent| may_hold(extent, body)) {
                return None;
            }
        }
        let mut sources = FxHashMap::default();
        renumbered(thir, self.root, |id| {
            let number = anonymous.get(&id).copied().unwrap_or_else(|| self.in_body(id));
            let source = *sources.entry(Id { number, ..id }).or_insert(id.number);
            (source == id.number || id.is_lifetime()).then_some(number)
        })
    }
}

fn may_hold(extent: Span, body: Section) -> bool {
    let is_within =
        |span: Span| span.file == extent.file && (extent.start..=extent.end).contains(&span.start);
    extent.is_from_macro || body.spans().any(is_within)
}

/// The items, with each constant in them, such as the length of an array, given the id of its body.
/// Its path counts the constants of the function's body too, so it is found by its place.
pub(super) fn link_constants(hir: &str, thir: &str) -> Option<String> {
    const LABEL: &str = "AnonConst {\ndef_id: ";
    let mut bodies: FxHashMap<&str, Vec<Section>> = FxHashMap::default();
    for body in sections(thir)?.into_iter().filter(|body| body.id.is_constant()) {
        bodies.entry(body.id.parent()).or_default().push(body);
    }
    let mut parts = hir.split(LABEL);
    let mut out = parts.next()?.to_owned();
    let constants = parts.map(Constant::read).collect::<Option<Vec<_>>>()?;
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    constants.iter().for_each(|it| *counts.entry(it.id.parent()).or_default() += 1);
    for Constant { id, span, rest } in constants {
        let siblings = bodies.get(id.parent())?;
        // Several constants from one macro have one span.
        let span = span.filter(|span| !span.is_from_macro);
        let is_here = |body: &&Section| body.spans().any(|it| Some(it) == span);
        let is_namesake = |body: &&Section| body.id.path == id.path;
        // If the copy lacks none of the siblings, it counts them as the source does.
        let lacks_none = counts[id.parent()] == siblings.len();
        let body = only(siblings.iter().filter(is_here))
            .or_else(|| only(siblings.iter().filter(is_namesake)).filter(|_| lacks_none))?;
        out += &format!("{LABEL}DefId(0:{} ~ {}),\n{rest}", body.id.number, body.id.path);
    }
    Some(out)
}

struct Constant<'t> {
    id: Id<'t>,
    span: Option<Span<'t>>,
    /// The text after its id.
    rest: &'t str,
}

impl<'t> Constant<'t> {
    fn read(text: &'t str) -> Option<Constant<'t>> {
        let (line, rest) = text.split_once('\n')?;
        let span = rest.lines().find(|line| line.starts_with("span: ")).and_then(Span::of_line);
        Some(Constant { id: ids(line, "").first()?.0, span, rest })
    }
}

fn only<T>(mut found: impl Iterator<Item = T>) -> Option<T> {
    found.next().filter(|_| found.next().is_none())
}

impl Compilation {
    /// The crates, each mentioning the definitions of the others by the numbers that those use.
    pub fn into_crates(self) -> Vec<Dump> {
        let mut crates = self.crates;
        for count in 1..crates.len() {
            let (earlier, later) = crates.split_at_mut(count);
            let used = &earlier[count - 1];
            let Some(numbers) = used.is_renumbered.then(|| Numbers::of(&used.hir)).flatten() else {
                continue;
            };
            // Which of two constants with one path is meant is not known, so neither is.
            let bodies = sections(&used.thir).unwrap_or_default();
            let is_second = |body: &&Section| body.id.number > UNDECLARED;
            let ambiguous: FxHashSet<&str> =
                bodies.iter().filter(is_second).map(|it| it.id.path).collect();
            let in_body = |id: Id| {
                Some(if ambiguous.contains(id.path) { u32::MAX } else { numbers.in_body(id) })
            };
            let in_item = |id: Id| Some(numbers.in_item(id));
            for user in later {
                user.thir = renumbered(&user.thir, numbers.root, in_body).unwrap_or_default();
                user.hir = renumbered(&user.hir, numbers.root, in_item).unwrap_or_default();
            }
        }
        crates
    }
}
