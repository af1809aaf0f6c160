//! Whether a function can reach files, processes or the network.
//!
//! All that a body names counts as called. So does every impl of a `std` trait for a type in reach,
//! since `std` or a drop may call it, and every impl for such a type of a method that is named.
//! Whatever cannot be looked into counts as harmful.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;
use rustydl_thir::crates::Crates;
use rustydl_thir::dump::{path_segments, surface};
use rustydl_thir::items::ItemKind;
use rustydl_thir::resolve::{Instance, Memo};
use rustydl_thir::types::{CONTRACTS, DefId, Head, Type, plain_name};

/// The parts of `std` that only compute, besides all of `core` and `alloc`. Those of `io` work on
/// handles, which only the other parts give out.
const HARMLESS: &[&str] = &[
    "std::alloc::",
    "std::ascii::",
    "std::collections::",
    "std::error::",
    "std::f32::",
    "std::f64::",
    "std::ffi::",
    "std::hash::",
    "std::io::",
    "std::num::",
    "std::panic::",
    "std::panicking::",
    "std::rt::",
    "std::sync::",
    "std::sys::thread_local::",
    "std::thread::local::",
    "std::time::",
];
const HARMFUL_IO: &[&str] = &["std::io::pipe", "std::io::stdio::stdin"];

/// What a definition names, or why that cannot be run.
type Mentions = Result<Arc<[DefId]>, String>;

/// A member of an impl of a trait, which code can call without naming it.
struct Dispatched {
    member: DefId,
    /// It can be called only if one of these is in reach. Empty if it is for types of `std`.
    types: Vec<DefId>,
    /// The trait's method, unless `std` may call it.
    method: Option<DefId>,
}

pub(super) struct Effects<'c> {
    crates: &'c Crates,
    mentions: Memo<DefId, Mentions>,
    dispatched: OnceLock<Vec<Dispatched>>,
}

impl<'c> Effects<'c> {
    pub fn new(crates: &'c Crates) -> Effects<'c> {
        Effects { crates, mentions: Memo::default(), dispatched: OnceLock::new() }
    }

    pub fn check(&self, instance: &Instance) -> Result<(), String> {
        let mut pending = VecDeque::from([instance.def.clone()]);
        for arg in &instance.args {
            arg.find(&mut |ty| {
                if let Head::Adt(def) = ty.head() {
                    pending.extend((!def.is_model()).then(|| def.clone()));
                }
                None::<()>
            });
        }
        let mut reached: FxHashSet<DefId> = pending.iter().cloned().collect();
        while !pending.is_empty() {
            while let Some(def) = pending.pop_front() {
                let mentions = self.mentions.get(&def, || self.mentioned_by(&def))?;
                pending.extend(mentions.iter().filter(|&it| reached.insert(it.clone())).cloned());
            }
            for Dispatched { member, types, method } in self.dispatched.get_or_init(|| self.impls())
            {
                if (types.is_empty() || types.iter().any(|ty| reached.contains(ty)))
                    && method.as_ref().is_none_or(|method| reached.contains(method))
                    && reached.insert(member.clone())
                {
                    pending.push_back(member.clone());
                }
            }
        }
        Ok(())
    }

    fn is_written(&self, def: &DefId) -> bool {
        !def.is_std() && !def.is_model() && def.root() != CONTRACTS
    }

    fn is_loaded(&self, def: &DefId) -> bool {
        self.crates.all.iter().any(|krate| krate.root.root() == def.root())
    }

    fn mentioned_by(&self, def: &DefId) -> Mentions {
        let unreadable = || format!("it can reach `{def}`, which rustydl cannot read");
        if def.path().contains("{extern#") {
            return Err(format!("it can reach the foreign item `{}`", def.name()));
        }
        let mut found = Vec::new();
        if let Some(text) = self.crates.body_text(def) {
            if surface::has_assembly(text) {
                return Err(format!("it can reach inline assembly in `{def}`"));
            }
            found = surface::mentioned_definitions(text).ok_or_else(unreadable)?;
            found.iter().try_for_each(|named| self.check_named(named))?;
            for ty in &self.crates.body(def).map_err(|_| unreadable())?.types {
                ty.find(&mut |part| self.check_printed(part, def).err()).map_or(Ok(()), Err)?;
            }
            // Types are printed by their names, even inside a `dyn` or a function pointer.
            let words = text.split(|it: char| !it.is_alphanumeric() && it != '_');
            let words: FxHashSet<&str> = words.collect();
            found.extend(words.into_iter().flat_map(|word| self.crates.types_named(word)).cloned());
        } else if let Some(text) = self.crates.item_text(def)
            && (self.is_type(def) || matches!(self.crates.kind(def), Some(ItemKind::Alias { .. })))
        {
            found = surface::mentioned_definitions(text).ok_or_else(unreadable)?;
            let mut written = found.iter().filter(|named| self.is_written(named));
            written.try_for_each(|named| self.check_named(named))?;
        }
        found.retain(|named| self.is_written(named));
        found.sort();
        Ok(found.into())
    }

    fn is_type(&self, def: &DefId) -> bool {
        self.crates.types_named(def.name()).contains(def)
    }

    fn check_named(&self, def: &DefId) -> Result<(), String> {
        let is_in = |parts: &[&str]| parts.iter().any(|part| def.path().starts_with(part));
        match def.crate_name() {
            "std" if def.is_std() && (!is_in(HARMLESS) || is_in(HARMFUL_IO)) => {
                Err(format!("it can reach `{def}`"))
            }
            "std_detect" => Ok(()),
            _ if def.is_std() || self.is_loaded(def) => Ok(()),
            _ => Err(format!("it can reach `{def}`, whose crate rustydl has not read")),
        }
    }

    /// A type of a crate that was not read may have any impls.
    fn check_printed(&self, ty: &Type, user: &DefId) -> Result<(), String> {
        let Head::Printed(path) = ty.head() else { return Ok(()) };
        let segments = path_segments(path);
        let (Some(first), Some(last)) = (segments.first(), segments.last()) else { return Ok(()) };
        let first = plain_name(first);
        let is_meant = |def: &DefId| {
            self.is_written(def)
                && (first.starts_with('<')
                    || self.crates.all.iter().any(|krate| krate.dump.name == first)
                    || def.segments().any(|segment| plain_name(segment) == first)
                    || def.path().contains("{impl#"))
        };
        let is_ours = |segment: &&str| {
            matches!(*segment, "std" | "core" | "alloc") || segment.ends_with("_contracts")
        };
        let is_known = segments.len() == 1
            || segments.iter().any(is_ours)
            || self.is_renamed_std(first, user)
            || self.crates.types_named(plain_name(last)).iter().any(is_meant);
        match is_known {
            true => Ok(()),
            false => Err(format!("it can reach the type `{path}`, which rustydl has not read")),
        }
    }

    /// As after `extern crate std as _`.
    fn is_renamed_std(&self, name: &str, user: &DefId) -> bool {
        let imports = self.crates.crate_of(user).into_iter().flat_map(|it| &it.extern_crates);
        let mut namesakes = imports.filter(|import| import.name() == name).peekable();
        namesakes.peek().is_some()
            && namesakes.all(|import| {
                matches!(self.crates.kind(import),
                Some(ItemKind::ExternCrate { original: Some(it) }) if DefId::known(it).is_std())
            })
    }

    fn impls(&self) -> Vec<Dispatched> {
        let is_impl = |def: &&DefId| self.is_written(def) && def.name().starts_with("{impl#");
        let mut impls: Vec<&DefId> = self.crates.items().filter(is_impl).collect();
        impls.sort();
        let mut dispatched = Vec::new();
        for def in impls {
            let (mut types, mut of_trait) = (Vec::new(), None);
            match self.crates.kind(def) {
                Some(ItemKind::Impl { of_trait: None, .. }) => continue,
                Some(ItemKind::Impl { of_trait: Some(bound), self_ty, .. }) => {
                    let own_type = |ty: &Type| {
                        ty.find(&mut |part| match part.head() {
                            Head::Named(def) if self.is_type(def) => Some(def.clone()),
                            _ => None,
                        })
                    };
                    types.extend(std::iter::once(self_ty).chain(&bound.args).find_map(own_type));
                    of_trait = Some(&bound.of_trait);
                }
                _ => {}
            }
            for member in self.crates.members(def) {
                // Nothing need name an associated type for its values to be in use.
                let is_named = self.crates.body_text(member).is_some();
                let method = of_trait.and_then(|it| self.crates.member(it, member.name()));
                let method = method.filter(|_| is_named).cloned();
                dispatched.push(Dispatched {
                    member: member.clone(),
                    types: types.clone(),
                    method,
                });
            }
        }
        dispatched
    }
}
