//! Counterexamples as `#[test]`s.
//!
//! A compiled program does not check its contract. So the test for a broken postcondition asserts
//! that the call does not end as it did in the interpreter, and quotes the clause.

use std::fmt::Write;

use rustydl_logic::{AdtKind, Function, Span, Ty, TyKind, Var};

use crate::input::{part_types, slot_name, unreferenced};
use crate::library::{Form, form, has_form, modelled};
use crate::opaque::is_float;
use crate::report::Counterexample;
use crate::run::{Ending, MUST_PANIC};
use crate::show::{constructed, show, write};
use crate::value::Value;

/// Goes before the tests of one file.
pub const TESTS_HEADER: &str = "\
// Counterexamples found by rustydl. Each test fails until its function is repaired.
// Add this file to the crate's root module: #[cfg(test)] mod counterexamples;
// A test that needs private items of another module must move into that module.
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
        TyKind::Opaque(name) => !is_float(name),
        kind => matches!(kind, TyKind::Integer | TyKind::Seq(_)),
    };
    let (constants, values) = input.0.split_at(function.constants.len());
    let is_unwritable = |(param, value): (&Var, _)| {
        param.ty.contains(is_unnameable) || has_form(value, param.ty, &Form::Unwritable)
    };
    if function.params.iter().zip(values).any(is_unwritable) {
        return Err("a parameter has a type whose values cannot be written down");
    }
    let mut body = String::new();
    // The trait of an impl may be declared in the impl's module, or be known there as it is here.
    if let Some((module, _)) = function.item.split_once("::<") {
        let _ = writeln!(body, "    use crate::{module}::*;");
    }
    for (&constant, value) in function.constants.iter().zip(constants) {
        let (name, ty) = (slot_name(constant), constant.ty());
        let _ = writeln!(body, "    const {name}: {ty} = {};", show(value, ty));
    }
    // What a `&mut` points to gets a variable, to be looked at after the call.
    let mut lenders = 0;
    let mut lend = |value: &Value, ty: Ty| {
        lenders += 1;
        let _ = writeln!(body, "    let mut lent{lenders} = {};", show(value, ty));
        format!("&mut lent{lenders}")
    };
    let arguments = function.params.iter().zip(values);
    let arguments: Vec<_> = arguments.map(|(it, value)| write(value, it.ty, &mut lend)).collect();
    let call = format!("{}({})", callee(*function), arguments.join(", "));
    let place = claim.span.map_or(String::new(), |span| format!("{span}: "));
    let message = format!("{place}{}", claim.message()).replace(['\n', '\r'], " ");
    let mut attributes = "#[test]";
    match &run.ending {
        Ending::Returned(..) if claim.template.as_str() == MUST_PANIC => {
            attributes = "#[test]\n#[should_panic]";
            let _ = writeln!(body, "    {call};");
        }
        Ending::Returned(result, left) => {
            let mut same = Vec::new();
            describe("result", result, function.result.ty, &mut same);
            if same.is_empty() {
                let _ = writeln!(body, "    {call};");
            } else {
                // The `match` keeps alive the arguments that the result may borrow from.
                let _ = writeln!(body, "    let same_result = match {call} {{");
                let _ = writeln!(body, "        result => {},\n    }};", conjunction(&same));
                same = vec!["same_result".to_owned()];
            }
            lenders = 0;
            for (param, value) in function.params.iter().zip(left) {
                write(value, param.ty, &mut |value, ty| {
                    lenders += 1;
                    describe(&format!("lent{lenders}"), value, ty, &mut same);
                    String::new()
                });
            }
            let _ =
                writeln!(body, "    assert!(!({}), \"{{}}\", {message:?});", conjunction(&same));
        }
        _ => drop(writeln!(body, "    {call};")),
    }
    let words = function.item.split(|it: char| !it.is_alphanumeric() && it != '_');
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("__");
    Ok(format!("// {message}\n{attributes}\nfn {name}_keeps_its_contract() {{\n{body}}}\n"))
}

/// The path of an instance as an expression.
fn callee(function: Function) -> String {
    let (item, signature) = (function.item.as_str(), function.span.map_or("", Span::text));
    let (owner, name) = item.rsplit_once("::").unwrap_or(("", item));
    let (_, params) = signature.split_once(&format!("fn {name}")).unwrap_or_default();
    // An instance lists the arguments of the impl, then the function's own, then one for each
    // `impl Trait`, which a call may not give.
    let mut arguments = listed(function.name.strip_prefix(item).unwrap_or(""));
    let unnamed = params.split("->").next().unwrap_or("").matches("impl ").count();
    arguments.truncate(arguments.len().saturating_sub(unnamed));
    let own = listed(params).iter().filter(|param| !param.starts_with('\'')).count();
    let (of_impl, own) = arguments.split_at(arguments.len().saturating_sub(own));
    let turbofish = |arguments: &[&str]| match arguments {
        [] => String::new(),
        _ => format!("::<{}>", arguments.join(", ")),
    };
    let is_method = function.params.first().is_some_and(|param| param.name.as_str() == "self");
    let owner = match owner.split_once('<') {
        None if owner.is_empty() => String::new(),
        None => format!("{owner}{}::", turbofish(of_impl)),
        Some((module, rest)) if module.is_empty() || module.ends_with("::") => {
            let of_trait = rest.rsplit(" as ").next().and_then(|it| it.split(['<', '>']).next());
            match of_trait.filter(|_| is_method) {
                Some(of_trait) => format!("{of_trait}::"),
                None => format!("<{module}{rest}::"),
            }
        }
        Some((ty, rest)) => format!("{ty}::<{rest}::"),
    };
    format!("{owner}{name}{}", turbofish(own))
}

/// The items between the angle brackets that the text starts with.
fn listed(text: &str) -> Vec<&str> {
    let (mut items, mut depth, mut start) = (Vec::new(), 0, 1);
    for (at, character) in text.char_indices().filter(|_| text.starts_with('<')) {
        match character {
            '<' | '(' | '[' => depth += 1,
            '>' if text[..at].ends_with('-') => continue,
            '>' | ')' | ']' => depth -= 1,
            _ => {}
        }
        if depth == 0 || depth == 1 && character == ',' {
            items.extend(Some(text[start..at].trim()).filter(|item| !item.is_empty()));
            start = at + 1;
        }
        if depth == 0 {
            break;
        }
    }
    items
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
        (TyKind::Str, Value::Runs(_)) => {}
        (TyKind::Str, _) => conditions.push(format!("&{place} == {}", show(value, ty))),
        (_, Value::Sequence(_))
            if !types.is_empty() && types.iter().all(|&of| is_scalar(of)) && value.is_known() =>
        {
            let slice = Ty::new(TyKind::Slice(types[0]));
            conditions.push(format!("{place}[..] == {}", show(value, slice)));
        }
        (_, Value::Sequence(_) | Value::Runs(_)) => describe_elements(place, value, ty, conditions),
        (TyKind::Adt(adt), Value::Data(variant, fields)) if adt.kind == AdtKind::Enum => {
            let (mut inner, mut patterns) = (Vec::new(), Vec::new());
            for (index, (field, ty)) in fields.iter().zip(types).enumerate() {
                patterns.push(format!("field{index}"));
                describe(&format!("(*field{index})"), field, ty, &mut inner);
            }
            let pattern = constructed(*adt, *variant, &patterns);
            let guard = if inner.is_empty() {
                String::new()
            } else {
                format!(" if {}", conjunction(&inner))
            };
            conditions.push(format!("matches!(&{place}, {pattern}{guard})"));
        }
        (TyKind::Adt(adt), _) if adt.kind == AdtKind::Closure => {}
        (TyKind::Adt(adt), Value::Data(_, fields)) => match (modelled(*adt), form(*adt, value)) {
            (_, Form::Fields) => describe_fields(place, value, ty, conditions),
            (Some("rc::Rc"), _) => describe(place, &fields[0], types[0], conditions),
            (Some("collections::VecDeque"), _) => {
                describe_elements(place, &fields[0], types[0], conditions);
            }
            (Some("String" | "time::Duration"), Form::Expression(expression)) => {
                conditions.push(format!("{place} == {expression}"));
            }
            (Some("num::NonZero"), _) => {
                describe(&format!("{place}.get()"), &fields[0], types[0], conditions);
            }
            _ => {}
        },
        (_, Value::Data(..)) => describe_fields(place, value, ty, conditions),
        _ => conditions.push(format!("{place} == {}", show(value, ty))),
    }
}

fn describe_fields(place: &str, value: &Value, ty: Ty, conditions: &mut Vec<String>) {
    for (index, (field, of)) in value.parts().iter().zip(part_types(value, ty)).enumerate() {
        let name = match unreferenced(ty).kind() {
            TyKind::Adt(adt) => adt.variants()[0].field_names[index].to_string(),
            _ => index.to_string(),
        };
        describe(&format!("{place}.{name}"), field, of, conditions);
    }
}

fn describe_elements(place: &str, sequence: &Value, ty: Ty, conditions: &mut Vec<String>) {
    let types = part_types(sequence, ty);
    conditions.extend(sequence.length().map(|length| format!("{place}.len() == {length}")));
    if let Value::Runs(runs) = sequence {
        for ((range, element), of) in runs.iter().zip(types) {
            let mut each = Vec::new();
            describe("(*element)", element, of, &mut each);
            let run = format!("{place}.iter().take({}).skip({})", range.end, range.start);
            conditions.push(format!("{run}.all(|element| {})", conjunction(&each)));
        }
        return;
    }
    for (index, (element, of)) in sequence.parts().iter().zip(types).enumerate() {
        describe(&format!("{place}[{index}]"), element, of, conditions);
    }
}
