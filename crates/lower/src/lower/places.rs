//! Places, and borrows of them.

use rustydl_logic::{BindingMode, Field, Flags, Op, Pattern, Rust, Term, Ty, TyKind};

use super::{Lowered, Lowering, any};
use crate::thir::{ExprId, ExprKind};
use crate::types::Head;

/// Two programs for one place.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// With `*&p` shortened to `p`, so the references in `p` are read when the place is used.
    pub short: Term,
    /// With each reference that an expression computes as an operand of its own.
    pinned: Term,
}

impl Place {
    pub fn of(term: Term) -> Place {
        Place { short: term, pinned: term }
    }

    fn map(self, step: impl Fn(Term) -> Term) -> Place {
        Place { short: step(self.short), pinned: step(self.pinned) }
    }

    /// The place, if `code` runs between its evaluation and its use.
    pub fn before(self, code: impl IntoIterator<Item = Term>) -> Term {
        if code.into_iter().any(writes) { self.pinned } else { self.short }
    }
}

impl Lowering<'_> {
    /// The place that an expression names. Any other expression gives a program that is no place,
    /// and so gets a temporary.
    pub fn place(&mut self, id: ExprId) -> Lowered<Term> {
        self.place_forms(id).map(|place| place.short)
    }

    pub(super) fn place_forms(&mut self, id: ExprId) -> Lowered<Place> {
        if self.body[id].kind.is_place() {
            self.at(self.body[id].span.as_ref(), |this| this.place_here(id))
        } else {
            self.value(id).map(|value| Place::of(temporary(value)))
        }
    }

    pub(super) fn place_here(&mut self, id: ExprId) -> Lowered<Place> {
        let ty = self.ty(self.body[id].ty)?;
        if let Some(captured) = self.captured_place(id) {
            return Ok(Place::of(captured));
        }
        match self.body[id].kind {
            ExprKind::Var(local) if let Some(variable) = self.variables.get(&local) => {
                Ok(Place::of(Term::var(*variable)))
            }
            ExprKind::Deref(pointer) => match self.resolved(self.body[pointer].ty).head() {
                Head::Box => self.place_forms(pointer),
                _ if self.body[pointer].kind.is_place() => {
                    Ok(self.place_forms(pointer)?.map(|reference| self.dereference(reference)))
                }
                _ => {
                    let reference = self.value(pointer)?;
                    let pinned = self.node(Rust::Deref, &[temporary(reference)]);
                    Ok(Place { short: self.dereference(reference), pinned })
                }
            },
            ExprKind::Field { base, index } => {
                let base = self.place_forms(base)?;
                self.check_field(base.short.ty(), 0, index, ty)?;
                Ok(base.map(|base| self.field(base, index)))
            }
            ExprKind::Index { base, index } => {
                let (base, index) = (self.place_forms(base)?, self.value(index)?);
                let base = Place { short: base.before([index]), ..base };
                Ok(base.map(|base| self.node(Rust::Index, &[base, index])))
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

/// Whether the program can change a variable. Unlike `Flags::WRITES`, it looks at what calls get.
pub(crate) fn writes(program: Term) -> bool {
    program.has(Flags::WRITES)
        && any(program, |part| match part.view() {
            (Op::Rust(Rust::Assign | Rust::AssignOp(_) | Rust::BorrowMut), _) => true,
            (Op::Pattern(Pattern::Bind(BindingMode::RefMut)), _) => true,
            (Op::Rust(Rust::Call(_)), args) => args.iter().any(|arg| arg.ty().holds_mut()),
            _ => false,
        })
}
