//! Types of the logic for resolved Rust types.
//!
//! A field whose type is outside the logic is opaque. A function may work on the other fields
//! through a reference, but may not own such a value, nor one with a `Drop` impl: dropping it would
//! run code that the program form does not show.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use rustydl_logic::{Adt, AdtKind, IntTy, Name, Term, Ty, TyKind, Variant};

use super::Lowerer;
use crate::items::ItemKind;
use crate::resolve::Instance;
use crate::types::{CONTRACTS, DefId, Head, Integer, Type};

/// Polymorphic recursion can unfold a type for ever.
const MAX_PARTS: usize = 2000;

impl Lowerer {
    pub fn ty(self: &Arc<Self>, ty: &Type) -> Result<Ty, String> {
        ty.inside()?;
        if let Some(sequence) =
            ty.find(&mut |part| self.has_snapshot_items(part).then(|| part.clone()))
        {
            return Err(format!(
                "a `{sequence}`, whose items are snapshots; a `Seq` can hold them"
            ));
        }
        let converted = self.convert(ty);
        let is_large = |head: &Head| matches!(head, Head::Value(value) if value.bits() > 30);
        let is_too_long = |part: Ty| match part.kind() {
            TyKind::Array(item, length) => {
                let fits = item.fit_memory(*length, self.crates().pointer_bits as u8);
                fits.fold_all().as_bool() == Some(false)
            }
            _ => false,
        };
        if ty.contains(is_large) && converted.contains(is_too_long) {
            return Err(format!("a `{ty}`, which no memory can hold"));
        }
        Ok(converted)
    }

    pub(crate) fn has_snapshot(&self, ty: &Type) -> bool {
        let is_snapshot = |ty: &Type| matches!(ty.head(), Head::Adt(def) if def.root() == CONTRACTS && def.name() == "Snapshot");
        is_snapshot(ty) || self.any_part(ty, is_snapshot)
    }

    /// A snapshot has the type of what it holds, but takes no space. So the logic would bound the
    /// length of this sequence wrongly.
    fn has_snapshot_items(self: &Arc<Self>, ty: &Type) -> bool {
        let is_snapshot = |head: &Head| matches!(head, Head::Adt(def) if def.root() == CONTRACTS);
        matches!(ty.parts(), (Head::Array | Head::Slice | Head::Vec, [item, ..])
            if item.contains(is_snapshot) && !self.takes_space(item) && self.convert(item).takes_space())
    }

    pub fn owned_ty(self: &Arc<Self>, ty: &Type) -> Result<Ty, String> {
        if let Head::Float(name) = ty.head() {
            return Err(format!("floating-point numbers (`{name}`)"));
        }
        let converted = self.ty(ty)?;
        self.check_droppable(ty)?;
        Ok(converted)
    }

    /// Fails unless dropping a value of the type surely runs no code of the user's.
    pub fn check_droppable(&self, ty: &Type) -> Result<(), String> {
        if !matches!(
            ty.head(),
            Head::Tuple
                | Head::Array
                | Head::Slice
                | Head::Vec
                | Head::Box
                | Head::Adt(_)
                | Head::Closure(_)
        ) {
            return Ok(());
        }
        self.obstacles.get(ty, || self.search_owned_parts(ty).err()).map_or(Ok(()), Err)
    }

    fn search_owned_parts(&self, whole: &Type) -> Result<(), String> {
        let drops = self.crates().impls(Some(&DefId::known("core::ops::drop::Drop")));
        let (mut seen, mut pending) = (FxHashSet::default(), vec![whole.clone()]);
        while let Some(ty) = pending.pop() {
            let parts = match ty.parts() {
                (Head::Outside(what), _) => return Err(format!("{what}, inside `{whole}`")),
                _ if seen.len() > MAX_PARTS => {
                    return Err(format!("the type `{whole}`, which has too many parts"));
                }
                (Head::Adt(def), args) => {
                    // An impl of `Drop` is for all instances of its type.
                    let is_for_this = |of_impl: &DefId| {
                        let header = self.resolver.header(&self.resolver.at_own_params(of_impl));
                        header.map_or(true, |header| match header.args[0].head() {
                            head @ Head::Adt(_) => head == ty.head(),
                            _ => self.may_name(of_impl, def),
                        })
                    };
                    if drops.iter().any(is_for_this) {
                        return Err(format!("a value of `{ty}`, which implements `Drop`"));
                    }
                    let fields = self.resolver.fields(&Instance::new(def, args))?.concat();
                    // The fields of a model need not show all that it owns.
                    let hidden =
                        if def.is_model() && def.name() != "PhantomData" { args } else { &[] };
                    let shown = |arg: &Type| {
                        let is_phantom = |it: &&Type| matches!(it.head(), Head::Adt(def) if def.name() == "PhantomData");
                        fields.iter().filter(|field| !is_phantom(field)).any(|field| {
                            field.find(&mut |part| (part == arg).then_some(())).is_some()
                        })
                    };
                    hidden.iter().filter(|arg| !shown(arg)).chain(&fields).cloned().collect()
                }
                (Head::Closure(def), args) => self.capture_types(&Instance::new(def, args))?,
                (Head::Tuple | Head::Array | Head::Slice | Head::Vec | Head::Box, args) => {
                    args.to_vec()
                }
                _ => Vec::new(),
            };
            pending.extend(parts.into_iter().filter(|part| seen.insert(part.clone())));
        }
        Ok(())
    }

    /// Whether an impl whose header does not resolve may be for this type. It is in the type's crate.
    fn may_name(&self, of_impl: &DefId, adt: &DefId) -> bool {
        let written = match self.crates().kind(of_impl) {
            Some(ItemKind::Impl { self_ty, .. }) => Some(self_ty.head()),
            _ => None,
        };
        of_impl.root() == adt.root() && !matches!(written, Some(Head::Named(other)) if other != adt)
    }

    pub fn int_ty(&self, integer: Integer) -> IntTy {
        IntTy {
            signed: integer.signed,
            bits: self.resolver.width(integer) as u8,
            pointer_sized: integer.bits.is_none(),
        }
    }

    pub fn usize(&self) -> Ty {
        Ty::int(self.int_ty(Integer { signed: false, bits: None }))
    }

    /// The term for a constant argument of type `ty`.
    pub fn constant_argument(&self, argument: &Type, ty: Ty) -> Term {
        match argument.head() {
            Head::Value(value) => scalar(value.clone(), ty),
            _ => Term::constant(self.type_name(argument).as_str(), ty),
        }
    }

    fn convert(self: &Arc<Self>, ty: &Type) -> Ty {
        self.types.get(ty, || {
            let inner = || self.convert(&ty.args()[0]);
            Ty::new(match ty.parts() {
                _ if self.has_snapshot_items(ty) => self.opaque(ty),
                (Head::Bool, _) => TyKind::Bool,
                (Head::Char, _) => TyKind::Char,
                (Head::Int(integer), _) => TyKind::Int(self.int_ty(*integer)),
                (Head::Str, _) => TyKind::Str,
                (Head::Never, _) => TyKind::Never,
                (Head::Tuple, fields) => {
                    TyKind::Tuple(fields.iter().map(|field| self.convert(field)).collect())
                }
                (Head::Array, [_, length]) if length.inside().is_ok() => {
                    TyKind::Array(inner(), self.constant_argument(length, self.usize()))
                }
                (Head::Slice, _) => TyKind::Slice(inner()),
                (Head::Ref, _) => TyKind::Shared(inner()),
                (Head::RefMut, _) => TyKind::Mut(inner()),
                (Head::Vec, _) => TyKind::Vec(inner()),
                (Head::Box, _) => TyKind::Box(inner()),
                (Head::Adt(def), _) if def.root() == CONTRACTS => match def.name() {
                    "Int" => TyKind::Integer,
                    "Seq" => TyKind::Seq(inner()),
                    // Unlike a slice, it can be replaced by one of another length.
                    "Snapshot" => match inner().written() {
                        TyKind::Slice(item) => TyKind::Vec(*item),
                        TyKind::Str => TyKind::Box(inner()),
                        TyKind::Adt(_) | TyKind::Tuple(_)
                            if !self.resolver.is_surely_sized(&ty.args()[0]) =>
                        {
                            self.opaque(ty)
                        }
                        _ => return inner(),
                    },
                    _ => self.opaque(ty),
                },
                (Head::Adt(def), _) if def.is_model() && def.name() == "Opaque" => self.opaque(ty),
                (Head::Adt(def), args) => self.adt(ty, Instance::new(def, args)),
                (Head::Closure(_) | Head::FnItem(_), _) => self.callable(ty),
                _ => self.opaque(ty),
            })
        })
    }

    fn opaque(&self, ty: &Type) -> TyKind {
        TyKind::Opaque(self.type_name(ty).as_str().into())
    }

    fn adt(self: &Arc<Self>, ty: &Type, adt: Instance) -> TyKind {
        let Some(ItemKind::Adt { is_enum, .. }) = self.crates().kind(&adt.def) else {
            return self.opaque(ty);
        };
        let kind = if *is_enum { AdtKind::Enum } else { AdtKind::Struct };
        let (name, path, lowerer) = (
            self.type_name(ty).as_str().into(),
            self.adt_path(&adt.def).as_str().into(),
            self.clone(),
        );
        TyKind::Adt(Adt::new(name, path, kind, self.takes_space(ty), move |_| {
            let Some(ItemKind::Adt { variants, .. }) = lowerer.crates().kind(&adt.def) else {
                return Vec::new();
            };
            let field_ty = |(_, ty): &(_, Type)| lowerer.convert(&lowerer.resolver.ty(ty, &adt));
            let variant = |variant: &crate::items::Variant| Variant {
                name: Name::new(&variant.name),
                field_names: variant.fields.iter().map(|(name, _)| Name::new(name)).collect(),
                field_types: variant.fields.iter().map(field_ty).collect(),
            };
            variants.iter().map(variant).collect()
        }))
    }

    fn callable(self: &Arc<Self>, ty: &Type) -> TyKind {
        let captures = match ty.parts() {
            (Head::Closure(def), args) => self.capture_types(&Instance::new(def, args)),
            _ => Ok(Vec::new()),
        };
        let Ok(captures) = captures else { return self.opaque(ty) };
        let (name, lowerer) = (Name::new(&self.type_name(ty)), self.clone());
        TyKind::Adt(Adt::new(name, name, AdtKind::Closure, self.takes_space(ty), move |_| {
            let field_names =
                (0..captures.len()).map(|index| Name::new(&index.to_string())).collect();
            vec![Variant {
                name,
                field_names,
                field_types: captures.iter().map(|ty| lowerer.convert(ty)).collect(),
            }]
        }))
    }
}

/// The term for a number as a value of an integer type, `char` or `bool`.
pub(crate) fn scalar(value: num_bigint::BigInt, ty: Ty) -> Term {
    if ty == Ty::bool() { Term::bool(value != num_bigint::BigInt::ZERO) } else { Term::int(value) }
}
