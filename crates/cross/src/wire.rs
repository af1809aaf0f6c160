//! Requests to a harness and its answers. `runtime/wire.rs` is the other end.

use std::fmt::Write;
use std::str::SplitWhitespace;

use rustydl_logic::{Function, Ty, TyKind};
use rustydl_refute::{Observation, Value};

pub(crate) enum Reply {
    /// With the place and the message, if it panicked.
    Ended(Observation, (String, String)),
    /// The call was not made, for this reason.
    Refused(String),
}

pub(crate) fn request(case: usize, arguments: &[Value]) -> String {
    fn write(value: &Value, text: &mut String) {
        let _ = match value {
            Value::Bool(value) => write!(text, "i{} ", u8::from(*value)),
            Value::Int(number) => write!(text, "i{number} "),
            Value::Data(variant, fields) => write!(text, "d{variant}:{} ", fields.len()),
            Value::Sequence(_) => write!(text, "s{} ", value.parts().len()),
            Value::Runs(runs) => {
                let _ = write!(text, "s{} ", runs.length());
                return runs.elements().for_each(|element| write(element, text));
            }
            _ => write!(text, "? "),
        };
        value.parts().iter().for_each(|part| write(part, text));
    }
    let mut text = format!("{case} ");
    arguments.iter().for_each(|value| write(value, &mut text));
    text
}

pub(crate) fn reply(line: &str, function: Function) -> Option<Reply> {
    let words = &mut line.split_whitespace();
    let (result, panic) = match words.next()? {
        "returned" => (Some(read(words, Some(function.result.ty))?), Default::default()),
        "panicked" => (None, read_panic(words)?),
        _ => return Some(Reply::Refused(read_panic(words)?.1)),
    };
    let left = function.params.iter().map(|param| read(words, Some(param.ty)));
    Some(Reply::Ended(Observation { result, left: left.collect::<Option<_>>()? }, panic))
}

fn read_panic(words: &mut SplitWhitespace) -> Option<(String, String)> {
    let bytes = read(words, Some(Ty::new(TyKind::Str)))?;
    let bytes = bytes.parts().iter().filter_map(|byte| u8::try_from(byte.as_int()?).ok());
    let text = String::from_utf8_lossy(&bytes.collect::<Vec<_>>()).into_owned();
    let (place, message) = text.split_once('\n').unwrap_or(("", &text));
    Some((place.to_owned(), message.to_owned()))
}

/// What does not have the shape of its type in the logic is unknown.
fn read(words: &mut SplitWhitespace, mut ty: Option<Ty>) -> Option<Value> {
    while let Some(referent) = ty.and_then(Ty::referent) {
        ty = Some(referent);
    }
    let (letter, rest) = words.next()?.split_at_checked(1)?;
    let value = match letter {
        "i" => match ty.map(Ty::kind) {
            Some(TyKind::Bool) => Some(Value::Bool(rest == "1")),
            Some(TyKind::Int(_) | TyKind::Char) => Some(Value::Int(rest.parse().ok()?)),
            _ => None,
        },
        "s" => {
            let of = ty.and_then(Ty::element);
            let elements = (0..rest.parse::<usize>().ok()?).map(|_| read(words, of));
            of.and(Some(Value::sequence(elements.collect::<Option<_>>()?)))
        }
        "d" => {
            let (variant, count) = rest.split_once(':')?;
            let (variant, count) = (variant.parse().ok()?, count.parse().ok()?);
            let types = ty.and_then(|ty| ty.fields(variant)).filter(|types| types.len() == count);
            let fields = (0..count).map(|at| read(words, types.map(|types| types[at])));
            types.and(Some(Value::data(variant, fields.collect::<Option<_>>()?)))
        }
        _ => None,
    };
    Some(value.unwrap_or(Value::Unknown))
}
