//! Values in Rust syntax.

use std::ops::Range;

use num_traits::ToPrimitive;
use rustydl_logic::{Adt, AdtKind, Ty, TyKind};

use crate::input::part_types;
use crate::library::{Form, form};
use crate::opaque::is_float;
use crate::runs::Runs;
use crate::value::Value;

/// So many equal elements are written as a repetition.
const MIN_REPEATED: usize = 6;

/// An expression of the type, where a reference of either kind is given as what it points to.
pub fn show(value: &Value, ty: Ty) -> String {
    write(value, ty, &mut |lent, of| format!("&mut {}", show(lent, of)))
}

/// The same, where `lend` writes each outermost `&mut` from what it points to.
pub(crate) fn write(value: &Value, ty: Ty, lend: &mut dyn FnMut(&Value, Ty) -> String) -> String {
    let mut parts = || -> Vec<String> {
        let typed = value.parts().iter().zip(part_types(value, ty));
        typed.map(|(part, ty)| write(part, ty, lend)).collect()
    };
    match (ty.written(), value) {
        (TyKind::Mut(of), _) => lend(value, *of),
        (_, Value::Unknown | Value::Between(_) | Value::Mut(_)) => "_".to_owned(),
        (TyKind::Box(of), _) => format!("Box::new({})", write(value, *of, lend)),
        (TyKind::Shared(of), _) if *of.kind() == TyKind::Str => show(value, *of),
        (TyKind::Shared(of), _) => format!("&{}", write(value, *of, lend)),
        (_, Value::Bool(value)) => value.to_string(),
        (TyKind::Char, Value::Int(code)) => match code.to_u32().and_then(char::from_u32) {
            Some(character) => format!("{character:?}"),
            None => code.to_string(),
        },
        (TyKind::Int(int), Value::Int(number)) if int.bits > 16 && *number == int.max() => {
            format!("{int}::MAX")
        }
        (TyKind::Int(int), Value::Int(number))
            if int.bits > 16 && int.signed && *number == int.min() =>
        {
            format!("{int}::MIN")
        }
        (TyKind::Opaque(name), Value::Int(number)) if is_float(name) => format!("{number}.0"),
        (TyKind::Opaque(_), Value::Int(number)) => format!("<value {number}>"),
        (_, Value::Int(number)) => number.to_string(),
        (TyKind::Adt(adt), Value::Data(variant, _)) => match form(*adt, value) {
            Form::Fields | Form::Internal => constructed(*adt, *variant, &parts()),
            Form::Template(template) => filled(template, &parts()),
            Form::Expression(expression) => expression,
            Form::Unwritable => "_".to_owned(),
        },
        (_, Value::Data(_, fields)) if fields.len() == 1 => format!("({},)", parts().concat()),
        (_, Value::Data(..)) => format!("({})", parts().join(", ")),
        (kind, Value::Runs(runs)) => {
            let array = repeated(runs, ty.element().is_some_and(is_copied), &parts());
            match kind {
                TyKind::Vec(_) if array.starts_with('[') => format!("vec!{array}"),
                TyKind::Vec(_) => format!("Vec::from({array})"),
                _ => array,
            }
        }
        (TyKind::Str, _) => {
            let bytes: Vec<u8> =
                value.parts().iter().filter_map(|byte| byte.as_int()?.to_u8()).collect();
            format!("{:?}", String::from_utf8_lossy(&bytes))
        }
        (kind, Value::Sequence(_)) => {
            let (prefix, parts) =
                (if matches!(kind, TyKind::Vec(_)) { "vec!" } else { "" }, parts());
            let is_plain = matches!(value.parts().first(), Some(Value::Int(_) | Value::Bool(_)))
                && ty
                    .element()
                    .is_some_and(|of| !of.holds_mut() && !matches!(of.written(), TyKind::Box(_)));
            if is_plain && parts.len() >= MIN_REPEATED && parts.iter().all(|part| *part == parts[0])
            {
                format!("{prefix}[{}; {}]", parts[0], parts.len())
            } else {
                format!("{prefix}[{}]", parts.join(", "))
            }
        }
    }
}

/// Whether the type is surely `Copy`, so that `[value; N]` can repeat it.
fn is_copied(ty: Ty) -> bool {
    match ty.written() {
        TyKind::Bool | TyKind::Int(_) | TyKind::Char => true,
        TyKind::Array(of, _) => is_copied(*of),
        TyKind::Tuple(fields) => fields.iter().copied().all(is_copied),
        _ => false,
    }
}

/// An array with these runs, given the text for each.
fn repeated(runs: &Runs, is_copied: bool, texts: &[String]) -> String {
    let length = runs.length();
    let element = match texts {
        [only] if is_copied => return format!("[{only}; {length}]"),
        [only] => format!("|_| {only}"),
        _ => {
            let arm = |((range, _), text): ((Range<usize>, _), _)| match range.len() {
                _ if range.end == length => format!("_ => {text}"),
                1 => format!("{} => {text}", range.start),
                _ => format!("{range:?} => {text}"),
            };
            let arms: Vec<String> = runs.iter().zip(texts).map(arm).collect();
            format!("|i| match i {{ {} }}", arms.join(", "))
        }
    };
    format!("std::array::from_fn::<_, {length}, _>({element})")
}

fn filled(template: &str, fields: &[String]) -> String {
    let (before, after) = template.split_once("{0}").unwrap_or((template, ""));
    let second = fields.get(1).map_or("", String::as_str);
    format!("{before}{}{}", fields[0], after.replace("{1}", second))
}

/// An expression or a pattern for a variant with these fields.
pub fn constructed(adt: Adt, variant: u32, fields: &[String]) -> String {
    let variant = &adt.variants()[variant as usize];
    let in_prelude = ["Option", "Result"].iter().any(|name| {
        adt.path.rsplit("::").next() == Some(name)
            && matches!(variant.name.as_str(), "Some" | "None" | "Ok" | "Err")
    });
    let path = match adt.kind {
        AdtKind::Enum if in_prelude => variant.name.to_string(),
        AdtKind::Enum => format!("{}::{}", adt.path, variant.name),
        AdtKind::Struct | AdtKind::Closure => adt.path.to_string(),
    };
    match variant.field_names.first().map(|name| name.as_str()) {
        None => path,
        Some("0") => format!("{path}({})", fields.join(", ")),
        Some(_) => {
            let named = variant.field_names.iter().zip(fields);
            let named: Vec<String> =
                named.map(|(name, field)| format!("{name}: {field}")).collect();
            format!("{path} {{ {} }}", named.join(", "))
        }
    }
}
