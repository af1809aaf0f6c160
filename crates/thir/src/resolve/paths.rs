//! Finds the struct or enum that a printed path or an identifier names.
//!
//! rustc prints a type of the current crate by where it is defined, and any other by the shortest
//! path under which the current crate can import it.

use rustydl_driver::Role;

use super::Resolver;
use crate::crates::Crate;
use crate::dump::path_segments;
use crate::items::ItemKind;
use crate::types::{
    DefId, FUNCTION_POINTER, Head, RAW_POINTER, TRAIT_OBJECT, Type, UNION, plain_name,
};

const ALLOCATOR: &str = "the global allocator";
const INTERIOR_MUTABILITY: &str = "interior mutability";
const NO_MODEL: &str = "which has no model";

pub(super) fn is_allocator(ty: &Type) -> bool {
    matches!(ty.head(), Head::Outside(what) if **what == *ALLOCATOR)
}

/// What the public and the defining path of a type of `std` have in common, and its model too:
/// the first module (two under `collections`) and the name.
fn std_key<'p>(segments: impl Iterator<Item = &'p str>) -> String {
    let mut segments: Vec<&str> = segments.collect();
    let name = segments.pop().unwrap_or_default();
    match segments[..] {
        ["collections", "hash" | "btree", kind, ..] | ["collections", kind, ..]
            if !is_collection(name) =>
        {
            let family = segments[1].split('_').next().unwrap_or_default();
            let kind = kind.rsplit('_').next().unwrap_or_default();
            format!("collections::{family}_{kind}::{name}")
        }
        [module, ..] => format!("{module}::{name}"),
        [] => name.to_owned(),
    }
}

fn is_collection(name: &str) -> bool {
    matches!(
        name,
        "BTreeMap" | "BTreeSet" | "BinaryHeap" | "HashMap" | "HashSet" | "LinkedList" | "VecDeque"
    )
}

impl Resolver {
    pub(super) fn printed(
        &self,
        path: &str,
        args: Vec<Type>,
        user: &DefId,
    ) -> Result<Type, String> {
        let segments = path_segments(path);
        let unknown = || format!("the type `{path}`");
        let krate = self.crates.crate_of(user).ok_or_else(unknown)?;
        let mut found = self.defined_at(&segments, krate);
        if let Some(primitive) = Type::primitive(path) {
            return if found.is_empty() {
                Ok(primitive)
            } else {
                Err(format!("a type named `{path}`"))
            };
        }
        // A module of the user's may be called `core`, and only then need a type be told from `std`'s.
        // A crate that has `std` gets its types printed under that name.
        let is_std = |item: &DefId| item.name() == "std";
        let is_local = !found.is_empty()
            && !matches!(segments[..], ["std", ..] | ["core", "panic", ..])
            && krate.extern_crates.iter().any(is_std)
            && !krate.extern_crates.iter().any(|item| segments.first() == Some(&item.name()));
        let exists = |def: &DefId| {
            let key = std_key(def.segments());
            !is_local || !def.is_std() || self.std_type(&key).is_some() || is_interior_mutable(&key)
        };
        found.extend(self.imported_at(&segments, krate).into_iter().filter(exists));
        found.dedup();
        match &found[..] {
            [def] => self.named(def, args),
            [] => Err(unknown()),
            _ => Err(format!("the type `{path}`, whose name is ambiguous")),
        }
    }

    /// An impl is printed with its header and takes the place of the modules before it, so a type
    /// inside a method is known by the segments after the impl.
    fn defined_at(&self, segments: &[&str], krate: &Crate) -> Vec<DefId> {
        fn unraw(segment: &str) -> &str {
            segment.strip_prefix("r#").unwrap_or(segment)
        }
        let namesakes = self.crates.types_named(plain_name(segments.last().unwrap_or(&"")));
        let local = namesakes.iter().filter(|def| def.root() == krate.root.root());
        let printed = || segments.iter().map(|segment| unraw(segment));
        let in_impl = |def: &DefId| def.path().contains("{impl#");
        let exact = local.clone().filter(|def| def.segments().map(unraw).eq(printed()));
        let mut found: Vec<DefId> = exact.cloned().collect();
        let ends_alike = |def: &&DefId| {
            let tail = def.path().rsplit("::").take_while(|segment| !segment.starts_with("{impl#"));
            let tail: Vec<&str> = tail.map(unraw).collect();
            tail.len() < segments.len() && printed().rev().zip(tail).all(|(a, b)| a == b)
        };
        if segments.iter().any(|segment| segment.starts_with('<'))
            || !self.is_foreign_path(segments, krate)
        {
            found.extend(local.filter(|def| in_impl(def)).filter(ends_alike).cloned());
        }
        found
    }

    /// Whether the path may start with the name of another crate.
    fn is_foreign_path(&self, segments: &[&str], krate: &Crate) -> bool {
        segments.first().is_some_and(|first| !self.crate_roots(plain_name(first), krate).is_empty())
    }

    fn imported_at(&self, segments: &[&str], krate: &Crate) -> Vec<DefId> {
        let mut starts: Vec<(&str, &[&str])> = Vec::new();
        for item in &krate.extern_crates {
            let length = item.segments().count();
            if let Some(ItemKind::ExternCrate { original }) = self.crates.kind(item)
                && segments.len() > length
                && item.segments().eq(segments[..length].iter().copied())
            {
                starts.push((original.as_deref().unwrap_or(item.name()), &segments[length..]));
            }
        }
        if let ([], [first, rest @ ..]) = (&starts[..], segments) {
            starts.push((plain_name(first), rest));
        }
        let mut found = Vec::new();
        for (name, rest) in starts.into_iter().filter(|(_, rest)| !rest.is_empty()) {
            for root in self.crate_roots(name, krate) {
                found.extend(
                    rest.iter()
                        .try_fold(root, |module, name| self.child(&module, plain_name(name), 0)),
                );
            }
        }
        found
    }

    fn crate_roots(&self, name: &str, user: &Crate) -> Vec<DefId> {
        if DefId::known(name).is_std() {
            return vec![DefId::known(name)];
        }
        let is_named = |krate: &&Crate| match krate.dump.role {
            Role::Contracts => {
                matches!(name, "rustydl_contracts" | "rml_contracts" | "prusti_contracts")
            }
            Role::Models => false,
            Role::Dependency | Role::User => krate.root.crate_name() == name,
        };
        let others = self.crates.all.iter().filter(|krate| krate.root != user.root);
        others.filter(is_named).map(|krate| krate.root.clone()).collect()
    }

    /// The module or type that `module` defines or imports as `name`.
    fn child(&self, module: &DefId, name: &str, depth: u32) -> Option<DefId> {
        const MAX_GLOB_DEPTH: u32 = 4;
        if module.is_std() {
            return Some(DefId::known(&format!("{}::{name}", module.path())));
        }
        let ItemKind::Module { items } = self.crates.kind(module)? else { return None };
        let mut globs = Vec::new();
        for item in
            items.iter().filter(|item| item.name() == name || item.name().starts_with("{use#"))
        {
            match self.crates.kind(item) {
                Some(ItemKind::Module { .. } | ItemKind::Adt { .. }) => return Some(item.clone()),
                Some(ItemKind::Use { name: Some(imported), target }) if **imported == *name => {
                    return Some(target.clone());
                }
                Some(ItemKind::Use { name: None, target }) if !target.is_std() => {
                    globs.push(target)
                }
                Some(ItemKind::ExternCrate { original }) => {
                    let name = original.as_deref().unwrap_or(name);
                    let mut roots = self.crate_roots(name, self.crates.crate_of(module)?);
                    return roots.pop().filter(|_| roots.is_empty());
                }
                _ => {}
            }
        }
        // A glob does not import private names, which are not told from public ones here.
        let globs = globs.into_iter().filter(|_| depth < MAX_GLOB_DEPTH);
        let mut found = globs.filter_map(|glob| self.child(glob, name, depth + 1));
        found.next().filter(|first| found.all(|other| other == *first))
    }

    pub(super) fn named(&self, def: &DefId, args: Vec<Type>) -> Result<Type, String> {
        let def = if def.is_std() || def.is_model() {
            match (std_key(def.segments()).as_str(), args.len()) {
                ("vec::Vec", 1) => return Ok(Type::new(Head::Vec, args)),
                ("boxed::Box", 1) => return Ok(Type::new(Head::Box, args)),
                ("alloc::Global", 0) => return Err(ALLOCATOR.to_owned()),
                // Only the expansions of macros use these, and no impl can name them.
                ("fmt::Argument" | "panicking::AssertKind", 0) => {
                    return Ok(Type::unit());
                }
                _ if def.is_model() => def,
                (key, _) => self.std_type(key).ok_or_else(|| unmodelled(key))?,
            }
        } else {
            def
        };
        self.crates.item(def).map_err(|_| format!("the type `{def}`"))?;
        Ok(Type::new(Head::Adt(def.clone()), self.with_defaults(def, args)?.args))
    }

    /// What `fmt::Result` and `io::Result` stand for.
    pub(super) fn std_result(&self, alias: &DefId, args: &[Type]) -> Option<Result<Type, String>> {
        let module =
            alias.segments().next().filter(|_| alias.is_std() && alias.name() == "Result")?;
        matches!(module, "fmt" | "io").then(|| {
            let error = self.named(&DefId::known(&format!("std::{module}::Error")), Vec::new())?;
            let value = args.first().cloned().unwrap_or_else(Type::unit);
            self.named(&DefId::known("std::result::Result"), vec![value, error])
        })
    }

    /// The model of a type such as `option::Option`.
    pub fn std_type(&self, key: &str) -> Option<&DefId> {
        let namesakes = self.crates.types_named(key.rsplit("::").next()?);
        namesakes.iter().find(|def| def.is_model() && std_key(def.segments()) == key)
    }
}

fn is_interior_mutable(key: &str) -> bool {
    matches!(key.split("::").next(), Some("cell" | "sync")) && !key.ends_with("::Arc")
}

/// Whether the description is of a type that differs from every type that is understood.
pub(super) fn is_foreign(what: &str) -> bool {
    [RAW_POINTER, FUNCTION_POINTER, TRAIT_OBJECT, UNION].contains(&what)
        || what.starts_with(INTERIOR_MUTABILITY)
        || what.starts_with("the type `std::") && what.ends_with(NO_MODEL)
}

fn unmodelled(key: &str) -> String {
    if is_interior_mutable(key) {
        format!("{INTERIOR_MUTABILITY} (`std::{key}`)")
    } else {
        format!("the type `std::{key}`, {NO_MODEL}")
    }
}
