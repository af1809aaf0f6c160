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

/// A search for a name has met something that it cannot see into.
struct Unsure;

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
        let is_local = found.iter().any(|def| def.root() == krate.root.root())
            && !matches!(segments[..], ["std", ..] | ["core", "panic", ..])
            && krate.extern_crates.iter().any(is_std)
            && !krate.extern_crates.iter().any(|item| segments.first() == Some(&item.name()));
        let exists = |def: &DefId| {
            let key = std_key(def.segments());
            !is_local || !def.is_std() || self.std_type(&key).is_some() || is_interior_mutable(&key)
        };
        let ambiguous = || format!("the type `{path}`, whose name is ambiguous");
        match self.imported_at(&segments, krate) {
            Ok(imported) => found.extend(imported.into_iter().filter(exists)),
            Err(Unsure) if found.is_empty() => return Err(unknown()),
            Err(Unsure) => return Err(ambiguous()),
        }
        found.sort();
        found.dedup();
        match &found[..] {
            [def] => self.named(def, args),
            [] => Err(unknown()),
            _ => Err(ambiguous()),
        }
    }

    /// The types of any crate whose definitions could be printed so. An impl is printed with its
    /// header and takes the place of the modules before it, so a type inside a method is known by
    /// the segments after the impl.
    fn defined_at(&self, segments: &[&str], krate: &Crate) -> Vec<DefId> {
        fn unraw(segment: &str) -> &str {
            segment.strip_prefix("r#").unwrap_or(segment)
        }
        let printed = || segments.iter().map(|segment| unraw(segment));
        let fits = |def: &&DefId| {
            let is_own = def.root() == krate.root.root();
            let tail = def.path().rsplit("::").take_while(|segment| !segment.starts_with("{impl#"));
            let tail: Vec<&str> = tail.map(unraw).collect();
            if def.is_model() && !is_own {
                false
            } else if def.path().contains("{impl#") {
                tail.len() < segments.len() && printed().rev().zip(tail).all(|(a, b)| a == b)
            } else {
                let root = (!is_own).then(|| def.crate_name());
                root.into_iter().chain(def.segments().map(unraw)).eq(printed())
            }
        };
        let namesakes = self.crates.types_named(plain_name(segments.last().unwrap_or(&"")));
        namesakes.iter().filter(fits).cloned().collect()
    }

    fn imported_at(&self, segments: &[&str], krate: &Crate) -> Result<Vec<DefId>, Unsure> {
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
            let roots = self.crate_roots(name, krate);
            // It may be a crate that is not loaded.
            if roots.is_empty() && krate.dump.externs.iter().any(|other| other == name) {
                return Err(Unsure);
            }
            for root in roots {
                let step = |module: Option<DefId>, name: &&str| {
                    module.map_or(Ok(None), |module| {
                        self.child(&module, plain_name(name), &mut Vec::new())
                    })
                };
                found.extend(rest.iter().try_fold(Some(root), step)?);
            }
        }
        Ok(found)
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
    fn child(
        &self,
        module: &DefId,
        name: &str,
        seen: &mut Vec<DefId>,
    ) -> Result<Option<DefId>, Unsure> {
        if module.is_std() {
            return Ok(Some(DefId::known(&format!("{}::{name}", module.path()))));
        }
        // Globs can form a cycle.
        if seen.contains(module) {
            return Ok(None);
        }
        seen.push(module.clone());
        let items = match self.crates.kind(module) {
            Some(ItemKind::Module { items }) => items,
            // The variants of an enum are no types.
            Some(ItemKind::Adt { .. }) => return Ok(None),
            _ => return Err(Unsure),
        };
        let mut globs = Vec::new();
        for item in
            items.iter().filter(|item| item.name() == name || item.name().starts_with("{use#"))
        {
            match self.crates.kind(item).ok_or(Unsure)? {
                _ if self.crates.types_named(name).contains(item) => return Ok(Some(item.clone())),
                ItemKind::Module { .. } => return Ok(Some(item.clone())),
                ItemKind::Use { name: Some(imported), target } if **imported == *name => {
                    return Ok(Some(target.clone()));
                }
                ItemKind::Use { name: None, target } => globs.push(target),
                ItemKind::ExternCrate { original } => {
                    let name = original.as_deref().unwrap_or(name);
                    let owner = self.crates.crate_of(module).ok_or(Unsure)?;
                    return match &self.crate_roots(name, owner)[..] {
                        [root] => Ok(Some(root.clone())),
                        _ => Err(Unsure),
                    };
                }
                _ => {}
            }
        }
        // A glob does not import private names, which are not told from public ones here.
        let mut found = Vec::new();
        for glob in globs {
            if !glob.is_std() {
                found.extend(self.child(glob, name, seen)?);
            } else if glob.segments().next() != Some("prelude") && may_be_type_in(glob, name) {
                return Err(Unsure);
            }
        }
        found.dedup();
        if found.len() > 1 { Err(Unsure) } else { Ok(found.pop()) }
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

/// Whether a module or enum of `std` may hold a type of this name.
fn may_be_type_in(holder: &DefId, name: &str) -> bool {
    !holder.name().starts_with(char::is_uppercase) && name.starts_with(char::is_uppercase)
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
