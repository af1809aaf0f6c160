//! The operators of terms, formulas and updates. Each comment lists the children.

use crate::claim::Claim;
use crate::function::Function;
use crate::intern::{Name, Number};
use crate::program::{Pattern, Rust};
use crate::schema::{Meta, SchemaVar};
use crate::symbol::{Symbol, Var};
use crate::ty::{Adt, IntTy, Ty};

/// A quantified variable. It ranges over the sort of `ty`; a Rust type needs an `InType` guard.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Binder {
    pub name: Name,
    pub ty: Ty,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Field {
    pub variant: u32,
    pub index: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Panics {
    /// A panic makes the formula false.
    Banned,
    /// A panic makes it true.
    Allowed,
    /// The program must panic, and the postcondition hold then.
    Required,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Modality {
    pub terminates: bool,
    pub panics: Panics,
}

impl Modality {
    pub const DIAMOND: Modality = Modality { terminates: true, panics: Panics::Banned };
    pub const BOX: Modality = Modality { terminates: false, panics: Panics::Allowed };
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Op {
    Bool(bool),
    Not,
    /// Two children, like `Or`, `Implies` and `Eq`.
    And,
    Or,
    Implies,
    /// On any sort; on formulas it is equivalence.
    Eq,
    /// `[condition, then, else]`, on any sort.
    Ite,
    /// `[body]`, where `Bound(0, _)` is the variable.
    Forall(Binder),
    Exists(Binder),
    /// A de Bruijn index and its sort.
    Bound(u32, Ty),
    /// `[quantified formula]`: a value that satisfies an `Exists` or breaks a `Forall`, if one does.
    Witness,
    /// `[formula]`, and means just that.
    Label(Claim),

    Int(Number),
    Add,
    Sub,
    Mul,
    Neg,
    /// Euclidean. Like the next three, it has some unknown value for the divisor 0.
    Div,
    Mod,
    /// Rounding towards zero, as in Rust.
    RustDiv,
    RustRem,
    /// `[base, exponent]`, unknown for a negative exponent.
    Pow,
    /// On unbounded two's complement.
    BitAnd,
    BitOr,
    BitXor,
    /// `[value]`: the one value of the type that is congruent to it.
    Wrap(IntTy),
    Lt,
    Le,
    Gt,
    Ge,
    /// `[value]` lies between the type's bounds.
    InRange(IntTy),
    /// `[value]` is a value of the Rust type, at every depth. It does not look behind a `&mut`.
    InType(Ty),

    /// `[fields..]`.
    Tuple,
    /// `[fields..]` of a variant.
    Construct(Adt, u32),
    /// `[tuple, struct or enum]`, unknown for another variant.
    Select(Field),
    /// `[enum]` was built by this variant.
    Is(u32),
    /// `[smaller, larger]`: the first is a proper part of the second.
    Inside,

    /// `[elements..]`, with the sort of an element.
    Sequence(Ty),
    /// The bytes of a string literal.
    Text(Name),
    /// `[element, count]`. A negative count gives the empty sequence.
    Repeat,
    /// `[sequence]`, never negative.
    Len,
    /// `[sequence, index]`.
    Get,
    /// `[sequence, index, element]`. It keeps the length, and `Get` sees it at any index.
    Set,
    /// `[sequence, element]`: `Set` at the length, which grows by one.
    Push,
    /// `[sequence, from, to]`, of length `max(to - from, 0)`.
    Subsequence,
    /// `[sequence, from, part]`: the first with `part` written over it. It keeps the length.
    Splice,
    /// `[front, back]`.
    Concat,
    /// `[sequence]` holds `Uninit` out of bounds, as `Sequence`, `Text`, `Repeat`, `Subsequence`
    /// and `Concat` do. Two such sequences are equal if they agree in bounds.
    Canonical,

    /// `[value]`: a shared reference is a wrapped value.
    RefS,
    DerefS,
    /// `[place]`: a mutable reference is a wrapped place.
    RefM,
    /// `[mutable reference]`: what its place holds in the current state.
    DerefM,
    /// `[variable]`, written `[[x]]`. The child is not evaluated.
    VarPlace,
    /// `[mutable reference]`.
    FieldPlace(Field),
    /// `[mutable reference, index]`.
    ElementPlace,
    /// `[mutable reference, from, to]`.
    RangePlace,

    Var(Var),
    /// `[arguments..]`.
    Symbol(Symbol),
    /// `[arguments..]` of a logic or pure function.
    Apply(Function),
    /// The unknown value of this sort that a variable has before it is assigned.
    Uninit(Ty),
    /// `[term]` at the function's entry. Only in contracts and bodies, never in a goal.
    Old,

    Skip,
    /// `[variable, value]`. The variable is not evaluated.
    Elementary,
    /// `[mutable reference, value]`.
    Mutating,
    /// `[left, right]`; the right one wins.
    Parallel,
    /// `[update, target]`, where the target is a term, a formula or an update.
    Updated,
    /// `[program, postcondition]`.
    Modal(Modality),

    Rust(Rust),
    Pattern(Pattern),

    // The rest occur in taclets alone.
    Schema(SchemaVar),
    /// `[schema variable, body]`.
    SchemaForall,
    SchemaExists,
    /// `[program, postcondition]` under whichever modality was found.
    SchemaModal,
    Meta(Meta),
}
