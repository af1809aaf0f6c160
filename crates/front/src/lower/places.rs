//! Places, and borrows of them.

use rustydl_logic::{Field, Rust, Term, Ty, TyKind};

use super::{Lowered, Lowering};
use crate::thir::{ExprId, ExprKind};
use crate::types::Head;

impl Lowering<'_> {
    /// The place that an expression names. Any other expression gives a program that is no place,
    /// and so gets a temporary.
    pub fn place(&mut self, id: ExprId) -> Lowered<Term> {
        match self.body[id].kind {
            ExprKind::Var(_)
            | ExprKind::Deref(_)
            | ExprKind::Field { .. }
            | ExprKind::Index { .. } => {
                self.at(self.body[id].span.as_ref(), |this| this.place_here(id))
            }
            _ => self.value(id).map(temporary),
        }
    }

    pub(super) fn place_here(&mut self, id: ExprId) -> Lowered<Term> {
        let ty = self.ty(self.body[id].ty)?;
        if let Some(captured) = self.captured_place(id) {
            return Ok(captured);
        }
        match self.body[id].kind {
            ExprKind::Var(local) if let Some(variable) = self.variables.get(&local) => {
                Ok(Term::var(*variable))
            }
            ExprKind::Deref(pointer) => match self.resolved(self.body[pointer].ty).head() {
                Head::Box => self.place(pointer),
                _ => self.value(pointer).map(|reference| self.dereference(reference)),
            },
            ExprKind::Field { base, index } => {
                let base = self.place(base)?;
                self.check_field(base.ty(), 0, index, ty)?;
                Ok(self.field(base, index))
            }
            ExprKind::Index { base, index } => {
                let operands = [self.place(base)?, self.value(index)?];
                Ok(self.node(Rust::Index, &operands))
            }
            _ => self.unsupported("a variable that the closure mentions and does not capture"),
        }
    }

    /// Fails if a field that rustc says has the type `ty` is opaque to us, or not in the model.
    pub(super) fn check_field(
        &self,
        owner: Ty,
        variant: usize,
        index: usize,
        ty: Ty,
    ) -> Lowered<()> {
        match owner.fields(variant as u32).and_then(|fields| fields.get(index)) {
            Some(field) if field.sort() == ty.sort() => Ok(()),
            _ => self.unsupported(format!(
                "a field of `{owner}` whose declared type cannot be resolved"
            )),
        }
    }

    /// A field of a tuple or struct.
    pub fn field(&self, base: Term, index: usize) -> Term {
        self.node(Rust::Field(Field { variant: 0, index: index as u32 }), &[base])
    }

    /// `*reference`, where `*&place` is the place.
    pub fn dereference(&self, reference: Term) -> Term {
        match reference.as_rust() {
            Some(Rust::Borrow | Rust::BorrowMut) => reference.args()[0],
            _ => self.node(Rust::Deref, &[reference]),
        }
    }

    /// `&place` or `&mut place`, where `&*shared` is that reference.
    pub fn borrow(&self, mutable: bool, place: Term) -> Term {
        match (place.as_rust(), place.args()) {
            (Some(Rust::Deref), [reference])
                if !mutable && matches!(reference.ty().kind(), TyKind::Shared(_)) =>
            {
                *reference
            }
            _ => self.node(if mutable { Rust::BorrowMut } else { Rust::Borrow }, &[place]),
        }
    }
}

/// Keeps a value that was read from a place, as in `&mut { x }`, from being taken for that place.
pub(crate) fn temporary(value: Term) -> Term {
    if value.is_place() { Term::rust(Rust::Coerce(value.ty()), &[value]) } else { value }
}
