//! Puts the machine into the state in which compiled code has left a call.

use rustydl_logic::{Ty, TyKind};

use super::Machine;
use crate::input::part_types;
use crate::value::Value;

impl Machine<'_> {
    /// `left` is the argument with what its `&mut`s point to now, as far as that has been seen.
    pub(crate) fn leave_argument(&mut self, argument: &Value, ty: Ty, left: &Value) {
        match (ty.kind(), argument) {
            (TyKind::Shared(_), _) => {}
            _ if !ty.holds_mut() => {}
            (TyKind::Mut(of), Value::Mut(place)) => {
                // A `&mut` behind this one may point elsewhere now, so its old lender is not seen.
                let before = self.read(place);
                self.leave_argument(&before, *of, &Value::Unknown);
                let lent = self.argument(left, *of);
                self.write(place, lent);
            }
            _ => {
                let parts = argument.parts().iter().zip(part_types(argument, ty));
                for (at, (part, of)) in parts.enumerate() {
                    self.leave_argument(part, of, left.parts().get(at).unwrap_or(&Value::Unknown));
                }
            }
        }
    }
}
