//! The instances at which a generic proof stands only because all that it uses is checked again.

use rustydl_logic::{Function, Term, Ty};

use super::Program;
use crate::items::ItemKind;
use crate::types::{DefId, Head, Type};

impl Program {
    /// Whether the instance can meet a type that holds a `&mut` or an invariant, or a const argument
    /// that is too large for the length of an array.
    pub fn is_delicate(&self, function: Function) -> bool {
        let Some(instance) = self.lowerer.instances.get(&function, || None) else { return false };
        let (crates, resolver) = (self.lowerer.crates(), &self.lowerer.resolver);
        // A type argument can lead to any associated type.
        let is_delicate_member = |def: &DefId| {
            !def.is_model()
                && crates.container(def).is_some()
                && matches!(crates.kind(def), Some(ItemKind::Alias { ty: Some(ty), .. })
                    if self.is_delicate_type(&resolver.ty(ty, &resolver.at_own_params(def))))
        };
        let in_any_member = || crates.items().any(is_delicate_member);
        instance.args.iter().any(|arg| self.is_delicate_type(arg))
            || !instance.args.is_empty() && self.lowerer.has_delicate_member.get(&(), in_any_member)
    }

    fn is_delicate_type(&self, ty: &Type) -> bool {
        let fits = |length| Ty::bool().fit_memory(length, self.pointer_bits() as u8).fold_all();
        let is_huge = |head: &Head| matches!(head, Head::Value(value) if fits(Term::int(value.clone())) == Term::bool(false));
        let is_delicate = |part: &Type| {
            self.lowerer.ty(part).is_ok_and(Ty::holds_mut)
                || self.lowerer.has_type_invariants() && self.lowerer.has_invariant(part)
        };
        ty.contains(is_huge) || ty.find(&mut |part| is_delicate(part).then_some(())).is_some()
    }
}
