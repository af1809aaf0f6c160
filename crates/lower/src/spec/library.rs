//! Functions of `std` that a term can say better than their loops or recursion can.

use rustydl_logic::{Op, Rust, Term, Ty};

use super::Mode;
use super::for_loops::is_range;
use super::variants::is_recursive;
use crate::lower::{Lowered, Lowering};
use crate::types::{DefId, Type};

impl Lowering<'_> {
    pub(super) fn library_operation(
        &mut self,
        def: &DefId,
        generics: &[Type],
        args: &[Term],
    ) -> Lowered<Option<Term>> {
        let in_formula = self.spec.mode == Mode::Formula;
        // Comparing a value that leads back to itself does not end.
        let is_finite = |arg: &Term| !arg.ty().contains(Ty::may_close_cycle);
        let is_whole = |arg: &Term| in_formula || is_recursive(arg.ty()) && is_finite(arg);
        Ok(Some(match (def.path(), generics, args) {
            (
                "core::cmp::PartialEq::eq" | "core::cmp::PartialEq::ne",
                [of, other],
                [left, right],
            ) if of == other && is_whole(left) && self.resolver().compares_plainly(of) => {
                let side = |index| Term::new(Op::Bound(index, left.sort()), &[]).deref_shared();
                let equal = side(0).equals(side(1));
                let test = if def.name() == "ne" { equal.negated() } else { equal };
                self.node(Rust::Primitive(Ty::bool()), &[test, *left, *right])
            }
            ("core::clone::Clone::clone", [of], [value])
                if is_whole(value) && self.resolver().clones_plainly(of) =>
            {
                self.dereference(*value)
            }
            (
                "core::iter::traits::iterator::Iterator::all"
                | "core::iter::traits::iterator::Iterator::any",
                [iterator, test],
                &[items, closure],
            ) if in_formula => {
                let is_all = def.name() == "all";
                return self.over_items(is_all, (iterator, items), (test, closure));
            }
            _ => return Ok(None),
        }))
    }

    /// `items.all(test)` or `items.any(test)`, as a quantifier over the positions.
    fn over_items(
        &mut self,
        is_all: bool,
        (iterator_ty, items): (&Type, Term),
        (test_ty, test): (&Type, Term),
    ) -> Lowered<Option<Term>> {
        let Some([length, at]) = self.indexed_methods(iterator_ty) else { return Ok(None) };
        // A quantifier does not advance the iterator, so nothing may look at that again.
        if test.ty().holds_mut() || !is_temporary(items) {
            return Ok(None);
        }
        let (items, generics) = (self.dereference(items), std::slice::from_ref(iterator_ty));
        let position = Term::var(self.fresh("k", Ty::integer()));
        let (start, end, item) = match is_range(iterator_ty) {
            true => {
                let [start, end] = [0, 1].map(|index| self.field(items, index));
                (self.evaluated(start, None)?, end, position.as_program(start.ty()))
            }
            false => {
                let length = self.call_by_path(&length, generics, &[self.borrow(false, items)])?;
                (Term::int(0), length, self.call_by_path(&at, generics, &[items, position])?)
            }
        };
        let mut statements = Vec::new();
        let closure = self.store(test, &mut statements);
        let call = [self.borrow(true, closure), self.node(Rust::Tuple, &[item])];
        let call_mut = DefId::known("core::ops::function::FnMut::call_mut");
        let passes = self.apply(&call_mut, std::slice::from_ref(test_ty), &call, Ty::bool())?;
        // A closure that changes what it has captured would see each item differently.
        let outcome = Term::block(&statements, self.node(Rust::Tuple, &[passes, closure]));
        let outcome = self.evaluated(outcome, None)?;
        if outcome.select(0, 1).fold() != self.evaluated(test, None)? {
            return Ok(None);
        }
        let passes = outcome.select(0, 0).fold();
        let within = start.at_most(position).and(position.less(self.evaluated(end, None)?));
        let formula = match is_all {
            true => Term::forall(position, within.implies(passes)),
            false => Term::exists(position, within.and(passes)),
        };
        Ok(Some(formula.as_program(Ty::bool())))
    }
}

/// Whether the `&mut` is to a value that has no name.
fn is_temporary(reference: Term) -> bool {
    match reference.view() {
        (Op::Rust(Rust::BorrowMut), &[place]) => match place.view() {
            (Op::Rust(Rust::Deref), &[inner]) => is_temporary(inner),
            _ => !place.is_place(),
        },
        _ => false,
    }
}
