//! The values that a function is run on.

use std::sync::Arc;

use rustydl_logic::{Function, Op, Term, Ty, TyKind, work};

use crate::machine::Machine;
use crate::value::Value;

/// One value for each symbolic const generic, then one for each parameter. A reference of either
/// kind is the value that it points to.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Input(pub Vec<Value>);

/// The terms that an input gives values to, in its order.
pub(crate) fn slots(function: Function) -> Vec<Term> {
    let params = function.params.iter().map(|&param| Term::var(param));
    function.constants.iter().copied().chain(params).collect()
}

pub(crate) fn slot_name(slot: Term) -> String {
    match slot.op() {
        Op::Symbol(symbol) => symbol.name.to_string(),
        Op::Var(var) => var.name.to_string(),
        _ => "_".to_owned(),
    }
}

/// What a reference points to. Any other type stays as it is.
pub(crate) fn pointee(ty: Ty) -> Ty {
    ty.referent().unwrap_or(ty)
}

/// The type behind all references.
pub(crate) fn unreferenced(ty: Ty) -> Ty {
    ty.referent().map_or(ty, unreferenced)
}

/// The types of [`Value::parts`].
pub(crate) fn part_types(value: &Value, ty: Ty) -> Vec<Ty> {
    let ty = unreferenced(ty);
    work::tick(4 + 3 * value.parts().len() as u64);
    match value {
        Value::Data(variant, _) => ty.fields(*variant).unwrap_or(&[]).to_vec(),
        _ => ty.element().map_or(Vec::new(), |of| vec![of; value.parts().len()]),
    }
}

impl Machine<'_> {
    /// Turns a value of an input into an argument: each `&mut` gets a place of its own.
    pub(crate) fn argument(&mut self, value: &Value, ty: Ty) -> Value {
        match ty.kind() {
            _ if !ty.holds_mut() => value.clone(),
            TyKind::Shared(of) => self.argument(value, *of),
            TyKind::Mut(of) => {
                let lent = self.argument(value, *of);
                Value::Mut(Arc::new(self.new_lender(lent, *of)))
            }
            _ => {
                let (mut whole, types) = (value.clone(), part_types(value, ty));
                for (part, ty) in whole.parts_mut().into_iter().flatten().zip(types) {
                    *part = self.argument(part, ty);
                }
                whole
            }
        }
    }
}
