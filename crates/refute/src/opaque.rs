//! Values of the types that the logic knows only by name: type parameters, floats, and what `std`
//! has beyond the models. The interpreter numbers them, but a number is not how a user writes one.

use rustydl_logic::{Ty, TyKind};

use crate::input::{part_types, unreferenced};
use crate::value::Value;

/// Whether this opaque type has literals. The value with the number `n` is then `n.0`.
pub fn is_float(name: &str) -> bool {
    matches!(name, "f16" | "f32" | "f64" | "f128")
}

/// The value, with each opaque part that no expression builds left open.
pub(crate) fn blanked(value: &Value, ty: Ty) -> Value {
    if matches!(unreferenced(ty).kind(), TyKind::Opaque(name) if !is_float(name)) {
        return Value::Unknown;
    }
    let (mut whole, types) = (value.clone(), part_types(value, ty));
    for (part, ty) in whole.parts_mut().into_iter().flatten().zip(types) {
        *part = blanked(part, ty);
    }
    whole
}
