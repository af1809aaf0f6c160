//! Types as the typed trees print them.

use num_bigint::BigInt;

use super::atoms;
use super::tree::MAX_NESTING;
use crate::types::{DefId, Head, Type};

/// Never fails: a type that cannot be read stops only the functions that use it.
pub fn read_type(text: &str) -> Type {
    nested(text, 0)
}

/// `[A, B]`, without the lifetimes.
pub fn read_arguments(text: &str) -> Option<Vec<Type>> {
    arguments(enclosed(text, "[", "]")?, 0)
}

fn nested(text: &str, depth: usize) -> Type {
    let text = text.trim_ascii();
    let known = if depth < MAX_NESTING / 8 { recognise(text, depth + 1) } else { None };
    known.unwrap_or_else(|| {
        let start: String = text.chars().take_while(|&c| c != '\n').take(40).collect();
        Type::outside(&format!("the type `{start}`"))
    })
}

fn recognise(text: &str, depth: usize) -> Option<Type> {
    if let Some(rest) = text.strip_prefix('&') {
        let lifetime = *split(rest, b' ')?.first()?;
        let rest = rest.strip_prefix(lifetime)?.strip_prefix(' ')?;
        return Some(match rest.strip_prefix("mut ") {
            Some(target) => Type::new(Head::RefMut, vec![nested(target, depth)]),
            None => Type::new(Head::Ref, vec![nested(rest, depth)]),
        });
    }
    let outside = [
        ("*", "a raw pointer"),
        ("dyn ", "a trait object (`dyn`)"),
        ("Binder {", "a function pointer"),
        ("Coroutine(", "`async`"),
        ("CoroutineClosure(", "`async`"),
    ];
    if let Some((_, what)) = outside.iter().find(|(start, _)| text.starts_with(start)) {
        return Some(Type::outside(what));
    }
    if let Some((name, index)) = text.rsplit_once("/#")
        && let Ok(index) = index.parse()
    {
        return Some(Type::leaf(Head::Numbered(name.into(), index)));
    }
    if text == "!" {
        return Some(Type::leaf(Head::Never));
    }
    if let Some(fields) = enclosed(text, "(", ")") {
        return Some(Type::new(Head::Tuple, arguments(fields, depth)?));
    }
    if let Some(inner) = enclosed(text, "[", "]") {
        return match split(inner, b';')?[..] {
            [element] => Some(Type::new(Head::Slice, vec![nested(element, depth)])),
            [element, length] => {
                Some(Type::new(Head::Array, vec![nested(element, depth), nested(length, depth)]))
            }
            _ => None,
        };
    }
    if let Some(inner) = enclosed(text, "FnDef(", ")") {
        let (def, args) = applied(inner, depth)?;
        return Some(Type::new(Head::FnItem(def), args));
    }
    if let Some(inner) = enclosed(text, "Closure(", ")") {
        // The kind, the signature and the captures follow the arguments of the enclosing function.
        let (def, mut args) = applied(inner, depth)?;
        args.truncate(args.len().checked_sub(3)?);
        return Some(Type::new(Head::Closure(def), args));
    }
    if let Some(inner) = enclosed(text, "Alias(", ")") {
        return alias(inner, depth);
    }
    if let Some(inner) = enclosed(text, "ValTree(", ")") {
        let (leaf, ty) = inner.rsplit_once(": ")?;
        let (bits, width) =
            atoms::scalar(enclosed(leaf, "Leaf(", ")")?.trim_matches([',', '\n'])).ok()?;
        let negative = ty.starts_with('i') && bits >> (width - 1) == 1;
        let offset = if negative { BigInt::from(1) << width } else { BigInt::ZERO };
        return Some(Type::leaf(Head::Value(BigInt::from(bits) - offset)));
    }
    if let Some(inner) = enclosed(text, "UnevaluatedConst {", "}") {
        let def = atoms::def_id(labelled(inner, "def: ")?).ok()?;
        let args = arguments(enclosed(labelled(inner, "args: ")?, "[", "]")?, depth)?;
        return Some(Type::new(Head::Unevaluated(def), args));
    }
    path(text, depth)
}

/// `Projection, AliasTy { args: [..], def_id: DefId(..), .. }`; later versions move the kind
/// inside, as `kind: Projection { def_id: DefId(..) }`.
fn alias(text: &str, depth: usize) -> Option<Type> {
    let parts = split(text, b',')?;
    let fields = enclosed(parts.last()?, "AliasTy {", "}")?;
    let (kind, def) = match labelled(fields, "kind: ") {
        Some(kind) => {
            let (kind, rest) = kind.split_once(' ')?;
            (kind, labelled(enclosed(rest, "{", "}")?, "def_id: ")?)
        }
        None => (parts[0], labelled(fields, "def_id: ")?),
    };
    let def = atoms::def_id(def).ok()?;
    let args = arguments(enclosed(labelled(fields, "args: ")?, "[", "]")?, depth)?;
    match kind {
        "Projection" => Some(Type::new(Head::Associated(def), args)),
        "Opaque" => Some(Type::new(Head::Hidden(def), args)),
        _ => None,
    }
}

fn path(text: &str, depth: usize) -> Option<Type> {
    let last = *split(text, b':')?.last()?;
    let (name, args) = match last.split_once('<') {
        Some((name, args)) => (name, arguments(args.strip_suffix('>')?, depth)?),
        None => (last, Vec::new()),
    };
    let is_name =
        name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '#') || !c.is_ascii());
    let path = &text[..text.len() - last.len() + name.len()];
    (is_name && !name.is_empty()).then(|| Type::new(Head::Printed(path.into()), args))
}

fn applied(text: &str, depth: usize) -> Option<(DefId, Vec<Type>)> {
    let [def, args] = split(text, b',')?[..] else { return None };
    Some((atoms::def_id(def).ok()?, arguments(enclosed(args, "[", "]")?, depth)?))
}

fn arguments(text: &str, depth: usize) -> Option<Vec<Type>> {
    let parts = split(text, b',')?.into_iter().filter(|part| !part.starts_with('\''));
    Some(parts.map(|part| nested(part, depth)).collect())
}

fn labelled<'t>(fields: &'t str, label: &str) -> Option<&'t str> {
    split(fields, b',')?.into_iter().find_map(|field| field.strip_prefix(label))
}

fn enclosed<'t>(text: &'t str, open: &str, close: &str) -> Option<&'t str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

/// The non-empty parts between separators outside all brackets; `None` if these do not balance.
pub fn split(text: &str, separator: u8) -> Option<Vec<&str>> {
    let bytes = text.as_bytes();
    let mut parts = Vec::new();
    let (mut depth, mut start) = (0usize, 0);
    for (at, &byte) in bytes.iter().enumerate() {
        match byte {
            b'(' | b'[' | b'{' | b'<' => depth += 1,
            b'>' if at > 0 && bytes[at - 1] == b'-' => {}
            b')' | b']' | b'}' | b'>' => depth = depth.checked_sub(1)?,
            _ if byte == separator && depth == 0 => {
                parts.push(text[start..at].trim_ascii());
                start = at + 1;
            }
            _ => {}
        }
    }
    parts.push(text[start..].trim_ascii());
    parts.retain(|part| !part.is_empty());
    (depth == 0).then_some(parts)
}

/// The segments of a printed path, such as `<W<T> as Tr>`, `method` and `Local`.
pub fn path_segments(path: &str) -> Vec<&str> {
    split(path, b':').unwrap_or_default()
}

/// The parameter types and the result type of `fn(A, B) -> R`.
pub fn read_signature(text: &str) -> Option<(Vec<Type>, Type)> {
    let from_parameters = &text[text.find("fn(")? + 2..];
    let words = split(from_parameters, b' ')?;
    let parameters = arguments(enclosed(words.first()?, "(", ")")?, 0)?;
    let result = match &from_parameters[words[0].len()..] {
        "" => Type::unit(),
        rest => read_type(rest.strip_prefix(" -> ")?),
    };
    Some((parameters, result))
}
