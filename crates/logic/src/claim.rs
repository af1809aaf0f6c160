//! What a formula stands for in the user's source.

use crate::intern::{Interned, Name, Table};
use crate::source::Span;

/// Why a formula is to be shown, or where an assumption came from.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct ClaimData {
    /// The `kind` of a reported failure: `overflow`, `division`, `bounds`, `panic`, `assertion`,
    /// `precondition`, `postcondition`, `invariant`, `variant` or `reference`. Assumptions also
    /// use `branch` and `type`.
    pub kind: Name,
    /// What went wrong if the formula is false. `{}` stands for the source text at `span`.
    pub template: Name,
    pub span: Option<Span>,
    /// A second place that explains the first, such as the clause that a call does not meet.
    pub related: Option<Span>,
}

pub type Claim = Interned<ClaimData>;

impl Claim {
    pub fn new(kind: &str, template: &str, span: Option<Span>) -> Claim {
        Claim::of(ClaimData { kind: kind.into(), template: template.into(), span, related: None })
    }

    pub fn of(data: ClaimData) -> Claim {
        static CLAIMS: Table<ClaimData> = Table::new();
        CLAIMS.intern(data)
    }

    pub fn message(self) -> String {
        self.template.replacen("{}", &self.span.map_or("..".into(), Span::excerpt), 1)
    }
}
