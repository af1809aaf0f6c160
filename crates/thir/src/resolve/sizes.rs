//! Whether a type is `Sized`, which decides whether an impl for every `T` covers it.

use super::traits::Holds;
use super::{Instance, Resolver, TraitRef, bounded, std_traits};
use crate::items::ItemKind;
use crate::types::{CONTRACTS, DefId, Head, Type};

impl Resolver {
    pub fn is_surely_sized(&self, ty: &Type) -> bool {
        self.is_sized(ty) == Holds::Yes
    }

    /// A type that takes the place of a `Sized` parameter and is not one, or is declared not to be.
    pub fn unsized_argument<'a>(&self, instance: &'a Instance) -> Option<&'a Type> {
        let is_misfit = |ty: &Type| match self.is_sized(ty) {
            Holds::Unknown => matches!(ty.head(), Head::Param { name, .. } if **name != *"Self"),
            holds => holds == Holds::No,
        };
        let mut params = self.crates.params(&instance.def).iter().zip(&instance.args);
        params
            .find(|(param, arg)| param.sized && param.const_ty.is_none() && is_misfit(arg))
            .map(|(_, arg)| arg)
    }

    pub(super) fn is_sized(&self, ty: &Type) -> Holds {
        let is_declared = match ty.parts() {
            (Head::Slice | Head::Str, _) => return Holds::No,
            (Head::Outside(_), _) => return Holds::Unknown,
            (Head::Tuple, [.., last]) => return self.is_sized(last),
            (Head::Adt(def), args) => {
                return self.sizes.get(ty, || {
                    bounded(|| Ok(self.has_sized_tail(def, args))).unwrap_or(Holds::Unknown)
                });
            }
            (Head::Param { owner, index, .. }, _) => self.crates.params(owner)[*index].sized,
            (Head::Associated(def), _) if def.is_std() => {
                let of_trait = DefId::known(def.parent_path());
                std_traits::declares_type(&of_trait, def.name())
                    && !matches!(of_trait.name(), "Deref" | "Index")
            }
            (Head::Associated(def), _) => {
                matches!(self.crates.kind(def), Some(ItemKind::Alias { sized: true, .. }))
            }
            _ => true,
        };
        let is_implied = |of_trait| {
            self.is_assumed(&TraitRef { of_trait: DefId::known(of_trait), args: vec![ty.clone()] })
        };
        let implying = ["core::marker::Sized", "core::clone::Clone", "core::default::Default"];
        if is_declared || implying.into_iter().any(is_implied) {
            Holds::Yes
        } else {
            Holds::Unknown
        }
    }

    /// A struct has no size if its last field has none.
    fn has_sized_tail(&self, def: &DefId, args: &[Type]) -> Holds {
        // The fields of a mirror need not be those of `std`, which keeps most values behind pointers.
        if def.is_model() || def.root() == CONTRACTS {
            return match (def.name(), args) {
                (
                    "Cell" | "RefCell" | "UnsafeCell" | "Mutex" | "RwLock" | "ManuallyDrop",
                    [held],
                ) => self.is_sized(held),
                ("Path" | "OsStr" | "CStr", []) => Holds::No,
                _ => Holds::Yes,
            };
        }
        match self.crates.kind(def) {
            Some(ItemKind::Adt { is_enum: false, variants }) => {
                let last = variants.iter().flat_map(|variant| &variant.fields).last();
                last.map_or(Holds::Yes, |(_, ty)| {
                    self.is_sized(&self.ty(ty, &Instance::new(def, args)))
                })
            }
            _ => Holds::Yes,
        }
    }
}
