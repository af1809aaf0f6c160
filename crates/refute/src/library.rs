//! Values of `std`'s structs. Their fields are those of the models, so not every choice of fields is
//! a value that a program can have, and the fields are not how a user writes it.

use num_traits::{ToPrimitive, Zero};
use rustydl_logic::{Adt, AdtKind, Ty, TyKind};

use crate::input::{part_types, unreferenced};
use crate::value::Value;

const NANOS_PER_SECOND: u128 = 1_000_000_000;

#[derive(PartialEq)]
pub(crate) enum Form {
    /// The fields are public, or the user's own.
    Fields,
    /// What builds the value, with `{0}` and `{1}` for its first fields.
    Template(&'static str),
    Expression(String),
    /// A value that exists, and that no expression builds.
    Unwritable,
    /// A state of a model that `std` may never reach.
    Internal,
}

/// The name of a struct that a model stands for.
pub(crate) fn modelled(adt: Adt) -> Option<&'static str> {
    let is_vec = |ty: Ty| matches!(ty.written(), TyKind::Vec(_));
    match adt.path.as_str() {
        _ if adt.kind != AdtKind::Struct => None,
        // Its path has no `std::`, so only its field tells it from a user's type of that name.
        "String" => {
            matches!(adt.variants()[0].field_types[..], [it] if is_vec(it)).then_some("String")
        }
        path => path.strip_prefix("std::"),
    }
}

pub(crate) fn form(adt: Adt, value: &Value) -> Form {
    let Some(name) = modelled(adt) else { return Form::Fields };
    let is_zero = |value: &Value| value.as_int().is_some_and(Zero::is_zero);
    let unread_text = |indices: &Value| match indices.parts() {
        [bytes, position] if is_zero(position) => text(bytes),
        _ => None,
    };
    let expression = |written: Option<String>| written.map_or(Form::Internal, Form::Expression);
    match (name, value.parts()) {
        ("ops::RangeInclusive", [_, _, Value::Bool(false)]) => Form::Template("({0}..={1})"),
        ("ops::RangeInclusive", _) => Form::Internal,
        ("num::Wrapping" | "cmp::Reverse" | "marker::PhantomData" | "fmt::Error", _) => {
            Form::Fields
        }
        _ if name.starts_with("ops::Range") => Form::Fields,
        ("collections::VecDeque", _) => Form::Template("std::collections::VecDeque::from({0})"),
        ("rc::Rc", _) => Form::Template("std::rc::Rc::from({0})"),
        ("num::NonZero", [number]) if !is_zero(number) => {
            Form::Template("std::num::NonZero::new({0}).unwrap()")
        }
        ("slice::Iter", [_, at]) if is_zero(at) => Form::Template("({0}).iter()"),
        ("vec::IntoIter", [_, at]) if is_zero(at) => Form::Template("{0}.into_iter()"),
        ("String", [bytes]) => expression(text(bytes).map(|it| format!("String::from({it:?})"))),
        ("str::Chars", [inner]) => {
            expression(unread_text(inner).map(|it| format!("{it:?}.chars()")))
        }
        ("str::CharIndices", _) => {
            expression(unread_text(value).map(|it| format!("{it:?}.char_indices()")))
        }
        ("time::Duration", [nanos]) => expression(duration(nanos)),
        _ if adt.variants()[0].field_types.iter().all(|&ty| has_no_constraint(ty)) => {
            Form::Unwritable
        }
        _ => Form::Internal,
    }
}

fn has_no_constraint(field: Ty) -> bool {
    matches!(field.kind(), TyKind::Bool | TyKind::Opaque(_))
        || field.variant_count() == Some(1) && field.fields(0).is_some_and(<[Ty]>::is_empty)
}

fn text(bytes: &Value) -> Option<String> {
    let Value::Sequence(_) = bytes else { return None };
    let bytes = bytes.parts().iter().map(|byte| byte.as_int()?.to_u8());
    String::from_utf8(bytes.collect::<Option<_>>()?).ok()
}

fn duration(nanos: &Value) -> Option<String> {
    let nanos = nanos.as_int()?.to_u128()?;
    let seconds = u64::try_from(nanos / NANOS_PER_SECOND).ok()?;
    Some(format!("std::time::Duration::new({seconds}, {})", nanos % NANOS_PER_SECOND))
}

/// Whether some struct in the value of an input has this form.
pub(crate) fn has_form(value: &Value, ty: Ty, wanted: &Form) -> bool {
    let ty = unreferenced(ty);
    let is_scalar = |of: Ty| of.as_int().is_some();
    if ty.element().is_some_and(is_scalar) {
        return false;
    }
    let mut parts = value.parts().iter().zip(part_types(value, ty));
    matches!(ty.kind(), TyKind::Adt(adt) if form(*adt, value) == *wanted)
        || parts.any(|(part, of)| has_form(part, of, wanted))
}
