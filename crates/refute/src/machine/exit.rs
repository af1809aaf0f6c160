//! Puts the machine into the state in which compiled code has left a call.

use rustydl_logic::{Ty, TyKind};

use super::Machine;
use crate::input::part_types;
use crate::value::Value;

impl Machine<'_> {
    /// `left` is what the argument points to now, if it is a `&mut`. What any other `&mut` in it
    /// lends has not been seen, and becomes unknown.
    pub(crate) fn leave_argument(&mut self, argument: &Value, ty: Ty, left: &Value) {
        self.forget_lenders(argument, ty);
        if let (TyKind::Mut(of), Value::Mut(place)) = (ty.written(), argument) {
            let lent = self.argument(left, *of);
            self.write(place, lent);
        }
    }

    fn forget_lenders(&mut self, value: &Value, ty: Ty) {
        match (ty.kind(), value) {
            (TyKind::Shared(_), _) => {}
            _ if !ty.holds_mut() => {}
            (TyKind::Mut(of), Value::Mut(place)) => {
                let lent = self.read(place);
                self.forget_lenders(&lent, *of);
                self.write(place, Value::Unknown);
            }
            _ => {
                for (part, of) in value.parts().iter().zip(part_types(value, ty)) {
                    self.forget_lenders(part, of);
                }
            }
        }
    }
}
