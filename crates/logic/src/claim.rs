//! What a formula stands for in the user's source.

use std::fmt;

use crate::intern::{Interned, Name, Table};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum ClaimKind {
    Overflow,
    Division,
    Bounds,
    Panic,
    Assertion,
    Precondition,
    Postcondition,
    Invariant,
    Variant,
    /// That a `&mut` still points where it did.
    Reference,
    /// The condition of a path.
    Branch,
    /// What a type says about its values.
    Type,
    /// An invariant that automation proposes.
    Guess,
    /// An invariant that the lowering adds to those of the user.
    Supplied,
    /// An invariant of a model, which automation may drop.
    Hint,
    /// What a step by hand has to show.
    Script,
    /// A program that is not executed to its end.
    Execution,
    /// A goal that has no other label.
    Goal,
}

/// Reports, rules and saved proofs have these names.
const NAMES: [(ClaimKind, &str); 18] = [
    (ClaimKind::Overflow, "overflow"),
    (ClaimKind::Division, "division"),
    (ClaimKind::Bounds, "bounds"),
    (ClaimKind::Panic, "panic"),
    (ClaimKind::Assertion, "assertion"),
    (ClaimKind::Precondition, "precondition"),
    (ClaimKind::Postcondition, "postcondition"),
    (ClaimKind::Invariant, "invariant"),
    (ClaimKind::Variant, "variant"),
    (ClaimKind::Reference, "reference"),
    (ClaimKind::Branch, "branch"),
    (ClaimKind::Type, "type"),
    (ClaimKind::Guess, "guess"),
    (ClaimKind::Supplied, "supplied"),
    (ClaimKind::Hint, "hint"),
    (ClaimKind::Script, "script"),
    (ClaimKind::Execution, "execution"),
    (ClaimKind::Goal, "goal"),
];

impl ClaimKind {
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    pub fn named(name: &str) -> Option<ClaimKind> {
        NAMES.iter().find(|(_, other)| *other == name).map(|&(kind, _)| kind)
    }
}

impl fmt::Display for ClaimKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Why a formula is to be shown, or where an assumption came from.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct ClaimData {
    pub kind: ClaimKind,
    /// What went wrong if the formula is false. `{}` stands for the source text at `span`.
    pub template: Name,
    pub span: Option<Span>,
    /// A second place that explains the first, such as the clause that a call does not meet.
    pub related: Option<Span>,
}

pub type Claim = Interned<ClaimData>;

impl Claim {
    pub fn new(kind: ClaimKind, template: &str, span: Option<Span>) -> Claim {
        Claim::of(ClaimData { kind, template: template.into(), span, related: None })
    }

    pub fn of(data: ClaimData) -> Claim {
        static CLAIMS: Table<ClaimData> = Table::new();
        CLAIMS.intern(data)
    }

    pub fn message(self) -> String {
        self.template.replacen("{}", &self.span.map_or("..".into(), Span::excerpt), 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_is_found_by_its_name() {
        for (kind, _) in NAMES {
            assert_eq!(ClaimKind::named(kind.name()), Some(kind));
        }
        assert_eq!(ClaimKind::named("Overflow"), None);
    }
}
