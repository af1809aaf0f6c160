//! What resolution must know of the traits of `std`, whose declarations rustc does not print.

use crate::types::{DefId, Type};

pub const FN_ONCE: &str = "core::ops::function::FnOnce";
pub const ITERATOR: &str = "core::iter::traits::iterator::Iterator";
pub const INTO_ITERATOR: &str = "core::iter::traits::collect::IntoIterator";
const OPERATORS: [&str; 10] =
    ["Add", "Sub", "Mul", "Div", "Rem", "BitAnd", "BitOr", "BitXor", "Shl", "Shr"];

fn name(of_trait: &DefId) -> &str {
    if of_trait.is_std() { of_trait.name() } else { "" }
}

pub fn is_callable(of_trait: &DefId) -> bool {
    matches!(name(of_trait), "Fn" | "FnMut" | "FnOnce")
}

/// Whether the trait has one parameter, which is `Self` unless given.
pub(super) fn defaults_to_self(of_trait: &DefId) -> bool {
    let name = name(of_trait);
    OPERATORS.contains(&name.strip_suffix("Assign").unwrap_or(name))
        || matches!(name, "PartialEq" | "PartialOrd" | "Sum" | "Product")
}

/// The supertraits, each with whether it takes the same arguments (or else the default ones).
pub(super) fn supertraits(of_trait: &DefId) -> &'static [(&'static str, bool)] {
    match name(of_trait) {
        "Fn" => &[("core::ops::function::FnMut", true)],
        "FnMut" => &[(FN_ONCE, true)],
        "DoubleEndedIterator" | "ExactSizeIterator" | "FusedIterator" => &[(ITERATOR, true)],
        "DerefMut" => &[("core::ops::deref::Deref", true)],
        "IndexMut" => &[("core::ops::index::Index", true)],
        "Copy" => &[("core::clone::Clone", true)],
        "Eq" => &[("core::cmp::PartialEq", false)],
        "PartialOrd" => &[("core::cmp::PartialEq", true)],
        "Ord" => &[("core::cmp::Eq", true), ("core::cmp::PartialOrd", false)],
        _ => &[],
    }
}

/// The method that every impl of the trait defines.
pub(super) fn principal_method(of_trait: &DefId) -> String {
    let known = match name(of_trait) {
        "Iterator" => "next",
        "DoubleEndedIterator" => "next_back",
        "ExactSizeIterator" => "len",
        "IntoIterator" => "into_iter",
        "FromIterator" => "from_iter",
        "PartialEq" => "eq",
        "PartialOrd" => "partial_cmp",
        "Ord" => "cmp",
        "RangeBounds" => "start_bound",
        "Debug" | "Display" => "fmt",
        other => {
            let words = other
                .replace("BitAnd", "Bitand")
                .replace("BitOr", "Bitor")
                .replace("BitXor", "Bitxor");
            let snake = words
                .chars()
                .flat_map(|c| c.is_uppercase().then_some('_').into_iter().chain(c.to_lowercase()));
            return snake.skip(1).collect();
        }
    };
    known.to_owned()
}

pub(super) fn declares_type(of_trait: &DefId, member: &str) -> bool {
    match (name(of_trait), member) {
        ("Iterator" | "IntoIterator", "Item")
        | ("IntoIterator", "IntoIter")
        | ("Deref", "Target")
        | ("TryFrom" | "TryInto", "Error")
        | ("FromStr", "Err")
        | ("ToOwned", "Owned")
        | ("FnOnce" | "Index" | "Neg" | "Not", "Output") => true,
        (name, member) => member == "Output" && OPERATORS.contains(&name),
    }
}

/// Where an associated type shows in the result of the principal method.
pub(super) fn type_in_result(of_trait: &DefId, result: &Type) -> Option<Type> {
    match name(of_trait) {
        "Iterator" | "Deref" | "Index" => result.args().first().cloned(),
        "TryFrom" | "TryInto" | "FromStr" => result.args().get(1).cloned(),
        _ => Some(result.clone()),
    }
}
