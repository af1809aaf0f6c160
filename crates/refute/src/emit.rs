//! Counterexamples as `#[test]`s.
//!
//! A compiled program does not check its contract. So the test for a broken postcondition asserts
//! that the call does not end as it did in the interpreter, and quotes the clause.

use std::fmt::Write;

use rustydl_logic::{AdtKind, Ty, TyKind};

use crate::input::{part_types, slot_name, unreferenced};
use crate::report::Counterexample;
use crate::run::Ending;
use crate::show::{constructed, show};
use crate::value::Value;

/// Goes before the tests of one file.
pub const TESTS_HEADER: &str = "\
// Counterexamples found by rustydl. Each test fails until its function is repaired.
// Add this file to the crate's root module: #[cfg(test)] mod counterexamples;
#![allow(unused, non_snake_case, clippy::all)]
use super::*;
";

/// A test that fails on today's code, or why compiled code cannot show this failure.
pub fn test_for(counterexample: &Counterexample) -> Result<String, &'static str> {
    let Counterexample { function, claim, input, run, .. } = counterexample;
    if !run.is_observable {
        return Err("it breaks only an annotation, which compiled code does not check");
    }
    let is_unnameable = |ty: Ty| match ty.kind() {
        TyKind::Adt(adt) => adt.kind == AdtKind::Closure,
        kind => matches!(kind, TyKind::Opaque(_) | TyKind::Integer | TyKind::Seq(_)),
    };
    if function.params.iter().any(|param| param.ty.contains(is_unnameable)) {
        return Err("a parameter has a type whose values cannot be written down");
    }
    let (constants, values) = input.0.split_at(function.constants.len());
    let (mut body, mut arguments, mut locals) = (String::new(), Vec::new(), Vec::new());
    for (&constant, value) in function.constants.iter().zip(constants) {
        let (name, ty) = (slot_name(constant), constant.ty());
        let _ = writeln!(body, "    const {name}: {ty} = {};", show(value, ty));
    }
    for (position, (param, value)) in function.params.iter().zip(values).enumerate() {
        let local = format!("arg{position}");
        let _ = writeln!(body, "    let {local} = {}; // {}", show(value, param.ty), param.name);
        arguments.push(local.clone());
        locals.push(local);
    }
    let call = format!("{}({})", callee(&function.name), arguments.join(", "));
    let place = claim.span.map_or(String::new(), |span| format!("{span}: "));
    let message = format!("{place}{}", claim.message()).replace(['\n', '\r'], " ");
    match &run.ending {
        Ending::Returned(result, left) => {
            let mut same = Vec::new();
            describe("result", result, function.result.ty, &mut same);
            // Arguments cannot be looked at while the result borrows from them.
            let _ = writeln!(body, "    let result = {call};");
            let _ = writeln!(body, "    let same_result = {};", conjunction(&same));
            same = vec!["same_result".to_owned()];
            for ((local, value), param) in locals.iter().zip(left).zip(&function.params) {
                if matches!(param.ty.written(), TyKind::Mut(_)) {
                    describe(local, value, param.ty, &mut same);
                }
            }
            let _ =
                writeln!(body, "    assert!(!({}), \"{{}}\", {message:?});", conjunction(&same));
        }
        _ => drop(writeln!(body, "    {call};")),
    }
    let words: Vec<&str> = function
        .item
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
        .collect();
    Ok(format!("// {message}\n#[test]\nfn {}_keeps_its_contract() {{\n{body}}}\n", words.join("_")))
}

/// The path of an instance as an expression, which needs `::` before generic arguments.
fn callee(name: &str) -> String {
    let (mut path, mut depth) = (String::new(), 0);
    for character in name.chars() {
        if character == '<' && depth == 0 && !path.is_empty() && !path.ends_with(':') {
            path.push_str("::");
        }
        depth += i32::from(character == '<') - i32::from(character == '>');
        path.push(character);
    }
    path
}

fn conjunction(conditions: &[String]) -> String {
    if conditions.is_empty() { "true".to_owned() } else { conditions.join(" && ") }
}

/// Conditions under which the place has this value. They need no `PartialEq` of the user's types.
fn describe(place: &str, value: &Value, ty: Ty, conditions: &mut Vec<String>) {
    let is_scalar = |ty: Ty| matches!(ty.written(), TyKind::Bool | TyKind::Int(_) | TyKind::Char);
    let types = part_types(value, ty);
    match (ty.written(), value) {
        (_, Value::Unknown | Value::Between(_)) | (TyKind::Opaque(_), _) => {}
        (TyKind::Shared(of) | TyKind::Mut(of) | TyKind::Box(of), _) => {
            describe(&format!("(*{place})"), value, *of, conditions);
        }
        (TyKind::Str, _) => conditions.push(format!("&{place} == {}", show(value, ty))),
        (_, Value::Sequence(_))
            if !types.is_empty() && types.iter().all(|&of| is_scalar(of)) && value.is_known() =>
        {
            let slice = Ty::new(TyKind::Slice(types[0]));
            conditions.push(format!("{place}[..] == {}", show(value, slice)));
        }
        (_, Value::Sequence(_)) => {
            conditions.push(format!("{place}.len() == {}", types.len()));
            for (index, (element, of)) in value.parts().iter().zip(types).enumerate() {
                describe(&format!("{place}[{index}]"), element, of, conditions);
            }
        }
        (TyKind::Adt(adt), Value::Data(variant, fields)) if adt.kind == AdtKind::Enum => {
            let (mut inner, mut patterns) = (Vec::new(), Vec::new());
            for (index, (field, ty)) in fields.iter().zip(types).enumerate() {
                patterns.push(format!("field{index}"));
                describe(&format!("(*field{index})"), field, ty, &mut inner);
            }
            let pattern = constructed(*adt, *variant, &patterns);
            conditions.push(format!("matches!(&{place}, {pattern} if {})", conjunction(&inner)));
        }
        (TyKind::Adt(adt), _) if adt.kind == AdtKind::Closure => {}
        (_, Value::Data(_, fields)) => {
            for (index, (field, of)) in fields.iter().zip(types).enumerate() {
                let name = match unreferenced(ty).kind() {
                    TyKind::Adt(adt) => adt.variants()[0].field_names[index].to_string(),
                    _ => index.to_string(),
                };
                describe(&format!("{place}.{name}"), field, of, conditions);
            }
        }
        _ => conditions.push(format!("{place} == {}", show(value, ty))),
    }
}
