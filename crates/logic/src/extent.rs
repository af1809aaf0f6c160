//! How large the values of a type can be: in memory, and as trees.

use rustc_hash::FxHashSet;

use crate::term::Term;
use crate::ty::{IntTy, Ty, TyKind};

/// No machine has more bytes of addresses than 2 to this power.
const ADDRESS_BITS: u8 = 48;

impl Ty {
    /// `false` where the size may be zero.
    pub fn takes_space(self) -> bool {
        match self.written() {
            TyKind::Bool | TyKind::Int(_) | TyKind::Char | TyKind::Vec(_) | TyKind::Box(_) => true,
            TyKind::Shared(_) | TyKind::Mut(_) => true,
            TyKind::Tuple(fields) => fields.iter().any(|field| field.takes_space()),
            TyKind::Array(of, length) => {
                of.takes_space() && length.as_int().is_some() && *length != Term::int(0)
            }
            TyKind::Adt(adt) => adt.takes_space,
            _ => false,
        }
    }

    /// Whether its size depends on a type or a length that is not known.
    pub fn is_open(self) -> bool {
        const MAX_DEPTH: u32 = 16;
        fn within(ty: Ty, depth: u32) -> bool {
            let is_open = |part: Ty| depth < MAX_DEPTH && within(part, depth + 1);
            match ty.kind() {
                TyKind::Array(of, length) => {
                    length.as_int().is_none() || *length != Term::int(0) && is_open(*of)
                }
                TyKind::Opaque(_) => true,
                _ => !ty.takes_space() && ty.parts().into_iter().any(is_open),
            }
        }
        within(self, 0)
    }

    /// That memory can hold a sequence of so many items of this type.
    pub fn fit_memory(self, count: Term, pointer_bits: u8) -> Term {
        let addressable = count.at_most(Term::int(most_items(pointer_bits)));
        let countable = count.at_most(Term::int(IntTy::new(false, pointer_bits).max()));
        if self.takes_space() {
            addressable
        } else if self.is_open() {
            countable.and(Term::unknown_items_take_space().implies(addressable))
        } else {
            countable
        }
    }

    /// Whether the sort has a value that is a finite tree. That of `struct S(Box<S>)` has none.
    pub fn has_finite_value(self) -> bool {
        let Some(all) = self.all_inside(Ty::parts) else { return false };
        let mut finite = FxHashSet::default();
        loop {
            let is_finite = |ty: &Ty| match (ty.kind(), ty.variant_count()) {
                (TyKind::Shared(of), _) => finite.contains(of),
                (_, Some(count @ 1..)) => (0..count).any(|variant| {
                    ty.fields(variant).is_some_and(|all| all.iter().all(|it| finite.contains(it)))
                }),
                _ => true,
            };
            let now: FxHashSet<Ty> = all.iter().copied().filter(is_finite).collect();
            if now.contains(&self) || now.len() == finite.len() {
                return now.contains(&self);
            }
            finite = now;
        }
    }

    /// Whether this is a shared reference that what it points to can hold again. A `static` can
    /// point to itself in that way.
    pub fn may_close_cycle(self) -> bool {
        let TyKind::Shared(of) = self.kind() else { return false };
        let is_open = self.contains(|part| matches!(part.kind(), TyKind::Opaque(_)));
        let is_shared = |part: Ty| matches!(part.kind(), TyKind::Shared(_));
        of.contains(|part| part.is_alike(self) || is_open && is_shared(part))
    }
}

impl Term {
    /// That the items of sequences take space where their type is not known. Only the check of an
    /// explicit capacity assumes it; all else is proved with it and without.
    pub fn unknown_items_take_space() -> Term {
        Term::constant("<items take space>", Ty::bool())
    }
}

/// No object has more than `isize::MAX` bytes either.
fn most_items(pointer_bits: u8) -> num_bigint::BigInt {
    IntTy::new(false, ADDRESS_BITS.min(pointer_bits - 1)).max()
}
