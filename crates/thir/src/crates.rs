//! The definitions of all printed crates. Each is parsed when first asked for.

use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use rustydl_driver::{Compilation, Dump, Role};

use crate::dump::{self, Outline, Read, Unreadable};
use crate::items::{Bound, GenericParam, Item, ItemKind};
use crate::thir::Body;
use crate::types::{DefId, Type};

pub struct Crate {
    pub dump: Dump,
    /// Its root module.
    pub root: DefId,
    /// Everything with a body, in the compiler's order.
    pub bodies: Vec<DefId>,
    pub extern_crates: Vec<DefId>,
}

#[derive(Default)]
struct Definition {
    krate: usize,
    item_text: Option<Text>,
    body_text: Option<Text>,
    item: OnceLock<Box<Read<Item>>>,
    body: OnceLock<Box<Read<Body>>>,
    params: OnceLock<Vec<GenericParam>>,
    container: Option<DefId>,
    members: Vec<DefId>,
}

/// A part of a dump, and the whole of that part if the dump is abridged.
struct Text {
    range: Range<usize>,
    whole: OnceLock<Box<str>>,
}

impl Text {
    fn at(range: Range<usize>) -> Option<Text> {
        Some(Text { range, whole: OnceLock::new() })
    }

    /// What the store has lost is empty, and so unreadable.
    fn read<'t>(&'t self, text: &'t str, dump: &Dump) -> &'t str {
        let part = &text[self.range.clone()];
        match &dump.store {
            Some(store) => self.whole.get_or_init(|| store.read(part).unwrap_or_default().into()),
            None => part,
        }
    }
}

pub struct Crates {
    pub all: Vec<Crate>,
    pub pointer_bits: u32,
    definitions: FxHashMap<DefId, Definition>,
    /// By trait; the inherent impls are under `None`.
    impls: FxHashMap<Option<DefId>, Vec<DefId>>,
    types_by_name: FxHashMap<Box<str>, Vec<DefId>>,
    bodies_by_name: FxHashMap<Box<str>, Vec<DefId>>,
}

impl Crates {
    pub fn index(compilation: Compilation) -> Read<Crates> {
        let mut crates = Crates {
            all: Vec::new(),
            pointer_bits: compilation.pointer_bits,
            definitions: FxHashMap::default(),
            impls: FxHashMap::default(),
            types_by_name: FxHashMap::default(),
            bodies_by_name: FxHashMap::default(),
        };
        let mut dumps = compilation.into_crates();
        tell_namesakes_apart(&mut dumps);
        dumps.into_iter().try_for_each(|dump| crates.add(dump))?;
        Ok(crates)
    }

    fn add(&mut self, dump: Dump) -> Read<()> {
        let krate = self.all.len();
        let items = dump::sections(&dump.hir)?;
        let Some(root) =
            items.iter().map(|(def, _)| def).find(|def| def.path() == def.root()).cloned()
        else {
            return Err(Unreadable(format!("no root module in `{}`", dump.name)));
        };
        if root.is_std() {
            return Err(Unreadable(format!(
                "a crate named `{}` beside the standard library",
                dump.name
            )));
        }
        if root.is_model() && dump.role != Role::Models {
            return Err(Unreadable(format!("a crate named `{}` beside rustydl's own", dump.name)));
        }
        // The compiler prints only four digits of a crate's id.
        if let Some(other) = self.all.iter().find(|other| other.root.root() == root.root())
            && (other.dump.role, dump.role) != (Role::Contracts, Role::User)
        {
            let (first, second) = (&other.dump.name, &dump.name);
            return Err(Unreadable(format!("two crates with one id, `{first}` and `{second}`")));
        }
        let mut extern_crates = Vec::new();
        self.definitions.reserve(items.len());
        for (def, range) in items {
            let mut members = Vec::new();
            match dump::outline(&dump.hir[range.clone()])? {
                Outline::Type => {
                    self.types_by_name.entry(def.name().into()).or_default().push(def.clone())
                }
                Outline::Trait { members: found } => members = found,
                Outline::Impl { of_trait, members: found } => {
                    self.impls.entry(of_trait).or_default().push(def.clone());
                    members = found;
                }
                Outline::ExternCrate => extern_crates.push(def.clone()),
                Outline::Other => {}
            }
            for member in &members {
                self.definitions.entry(member.clone()).or_default().container = Some(def.clone());
            }
            let definition = self.definitions.entry(def).or_default();
            (definition.krate, definition.item_text, definition.members) =
                (krate, Text::at(range), members);
        }
        let mut bodies = Vec::new();
        for (def, range) in dump::sections(&dump.thir)? {
            self.bodies_by_name.entry(def.name().into()).or_default().push(def.clone());
            bodies.push(def.clone());
            let definition = self.definitions.entry(def).or_default();
            (definition.krate, definition.body_text) = (krate, Text::at(range));
        }
        self.all.push(Crate { dump, root, bodies, extern_crates });
        Ok(())
    }

    /// The crate to verify.
    pub fn user(&self) -> &Crate {
        &self.all[self.all.len() - 1]
    }

    /// All that is declared, in no particular order.
    pub fn items(&self) -> impl Iterator<Item = &DefId> {
        self.definitions.iter().filter(|(_, known)| known.item_text.is_some()).map(|(def, _)| def)
    }

    pub fn crate_of(&self, def: &DefId) -> Option<&Crate> {
        self.definitions.get(def).map(|definition| &self.all[definition.krate])
    }

    pub fn item_text(&self, def: &DefId) -> Option<&str> {
        let definition = self.definitions.get(def)?;
        let dump = &self.all[definition.krate].dump;
        Some(definition.item_text.as_ref()?.read(&dump.hir, dump))
    }

    pub fn body_text(&self, def: &DefId) -> Option<&str> {
        let definition = self.definitions.get(def)?;
        let dump = &self.all[definition.krate].dump;
        Some(definition.body_text.as_ref()?.read(&dump.thir, dump))
    }

    pub fn item(&self, def: &DefId) -> Result<&Item, String> {
        let text = self
            .item_text(def)
            .ok_or_else(|| format!("`{def}`, whose declaration is not available"))?;
        let item = self.definitions[def].item.get_or_init(|| Box::new(dump::read_item(text)));
        item.as_ref().as_ref().map_err(Unreadable::to_string)
    }

    pub fn kind(&self, def: &DefId) -> Option<&ItemKind> {
        self.item_text(def).and_then(|_| self.item(def).ok()).map(|item| &item.kind)
    }

    pub fn body(&self, def: &DefId) -> Result<&Body, String> {
        let text =
            self.body_text(def).ok_or_else(|| format!("`{def}`, whose body is not available"))?;
        let body = self.definitions[def].body.get_or_init(|| Box::new(dump::read_body(text)));
        body.as_ref().as_ref().map_err(Unreadable::to_string)
    }

    /// The impl or trait that `def` is a member of.
    pub fn container(&self, def: &DefId) -> Option<&DefId> {
        self.definitions.get(def)?.container.as_ref()
    }

    pub fn members(&self, container: &DefId) -> &[DefId] {
        self.definitions.get(container).map_or(&[], |definition| &definition.members)
    }

    /// A method or constant of an impl or trait.
    pub fn member(&self, container: &DefId, name: &str) -> Option<&DefId> {
        self.members(container).iter().find(|member| member.name() == name && !self.is_type(member))
    }

    pub fn type_member(&self, container: &DefId, name: &str) -> Option<&DefId> {
        self.members(container).iter().find(|member| member.name() == name && self.is_type(member))
    }

    fn is_type(&self, member: &DefId) -> bool {
        matches!(self.kind(member), Some(ItemKind::Alias { .. }))
    }

    /// The trait that declares `def`, if one does.
    pub fn declaring_trait(&self, def: &DefId) -> Option<DefId> {
        if def.is_std() {
            let parent = DefId::known(def.parent_path());
            let is_member =
                parent.name().starts_with(char::is_uppercase) && !def.name().starts_with('{');
            return is_member.then_some(parent);
        }
        if !self.definitions.contains_key(def) {
            return self
                .impls
                .keys()
                .flatten()
                .find(|of_trait| of_trait.path() == def.parent_path())
                .cloned();
        }
        self.container(def).filter(|container| !container.name().starts_with('{')).cloned()
    }

    /// The impls of a trait, or the inherent ones.
    pub fn impls(&self, of_trait: Option<&DefId>) -> &[DefId] {
        self.impls.get(&of_trait.cloned()).map_or(&[], Vec::as_slice)
    }

    pub fn types_named(&self, name: &str) -> &[DefId] {
        self.types_by_name.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn bodies_named(&self, name: &str) -> &[DefId] {
        self.bodies_by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The function or constant that holds a closure, an inline constant or an `impl Trait`.
    pub fn enclosing_item(&self, def: &DefId) -> Option<&DefId> {
        let mut path = def.path();
        while let Some((parent, last)) = path.rsplit_once("::")
            && last.starts_with('{')
        {
            path = parent;
        }
        let name = crate::types::plain_name(path.rsplit("::").next()?);
        let mut found = self.bodies_named(name).iter().filter(|candidate| candidate.path() == path);
        found.next().filter(|_| found.next().is_none())
    }

    /// The generic parameters in scope in an item, outermost first. A trait's first is `Self`.
    pub fn params(&self, def: &DefId) -> &[GenericParam] {
        let Some(definition) = self.definitions.get(def) else { return &[] };
        definition.params.get_or_init(|| {
            let mut params = definition
                .container
                .as_ref()
                .map_or(Vec::new(), |outer| self.params(outer).to_vec());
            if let Some(ItemKind::Trait { .. }) = self.kind(def) {
                let name = "Self".into();
                params.push(GenericParam {
                    id: def.clone(),
                    name,
                    const_ty: None,
                    default: None,
                    sized: false,
                });
            }
            params.extend(self.item(def).iter().flat_map(|item| item.generics.params.clone()));
            params
        })
    }

    /// The `where` clauses and bounds in scope in an item.
    pub fn predicates(&self, def: &DefId) -> impl Iterator<Item = &(Type, Bound)> + use<'_> {
        let items =
            [self.container(def).and_then(|outer| self.item(outer).ok()), self.item(def).ok()];
        items.into_iter().flatten().flat_map(|item| &item.generics.predicates)
    }
}

/// The name of a dependency starts the names of its functions, so no two may share one. Namesakes
/// become `util@1.0.0` and `util@2.0.0`, and get a number if their versions are equal too.
fn tell_namesakes_apart(dumps: &mut [Dump]) {
    let is_dependency = |dump: &&mut Dump| dump.role == Role::Dependency;
    let mut by_name: FxHashMap<String, Vec<&mut Dump>> = FxHashMap::default();
    for dump in dumps.iter_mut().filter(is_dependency) {
        by_name.entry(dump.name.clone()).or_default().push(dump);
    }
    for namesakes in by_name.into_values().filter(|namesakes| namesakes.len() > 1) {
        let mut uses: FxHashMap<String, u32> = FxHashMap::default();
        for dump in namesakes {
            let name = format!("{}@{}", dump.name, dump.version.as_deref().unwrap_or_default());
            let uses = uses.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
            dump.name = if *uses == 1 { name } else { format!("{name}#{uses}") };
        }
    }
}

#[cfg(test)]
mod tests {
    use rustydl_driver::{Input, Options, compile};

    use super::*;

    #[test]
    fn an_abridged_item_is_indexed_as_the_whole_one() {
        let input = Input::Text { name: "empty.rs".into(), source: String::new() };
        let dumps = compile(&input, &Options::default(), &[]).unwrap().remove(0).crates;
        let models = dumps.iter().find(|dump| dump.role == Role::Models).unwrap();
        let mut impls = 0;
        for (def, range) in dump::sections(&models.hir).unwrap() {
            let abridged = &models.hir[range];
            let whole = dump::outline(&models.store.as_ref().unwrap().read(abridged).unwrap());
            assert_eq!(dump::outline(abridged), whole, "{def}");
            impls += usize::from(matches!(whole, Ok(Outline::Impl { .. })));
        }
        assert!(impls > 0);
    }
}
