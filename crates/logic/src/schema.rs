//! What taclets add to terms: schema variables and transformers.

use crate::claim::ClaimKind;
use crate::intern::{Interned, Name, Table};
use crate::ty::Ty;

/// What a `\program` schema variable matches. In a term, it stands for the expression's value.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum ProgramKind {
    /// Any expression, statement, block or annotation.
    Expression,
    Variable,
    /// It has no effect and cannot fail.
    SimpleExpression,
    NonSimpleExpression,
    /// A place that is a simple expression.
    SimplePlace,
    /// A statement with an operand to evaluate first.
    Unfoldable,
    /// An expression that exists for its effect, and is `()` if it ends: an assignment, say.
    Statement,
    /// A `break`, `continue` or `return` whose value is simple.
    Jump,
    Call,
    Match,
    Loop,
    Panic,
    Pattern,
    Label,
    Type,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum SchemaKind {
    /// `\term`, or `\formula` with the sort `bool`, or `\update` with the sort of updates.
    Term(Ty),
    /// `\variables`: the variable of a quantifier.
    Bound(Ty),
    /// `\skolemTerm`: a new constant. With the sort `any`, it takes that of the bound variable.
    Skolem(Ty),
    Program(ProgramKind),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct SchemaData {
    pub name: Name,
    pub kind: SchemaKind,
}

pub type SchemaVar = Interned<SchemaData>;

impl SchemaVar {
    pub fn new(name: impl Into<Name>, kind: SchemaKind) -> SchemaVar {
        static SCHEMAS: Table<SchemaData> = Table::new();
        SCHEMAS.intern(SchemaData { name: name.into(), kind })
    }
}

/// A function on syntax, computed when a taclet is applied. Each comment lists the children; a
/// child that is a program schema variable is passed as a program.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Meta {
    /// `[bound variable, term, target]`: `{\subst v; term} target`.
    Subst,
    /// `[place]`: a mutable reference to it.
    Reference,
    /// `[place]`: its length, which for an array is that of its type.
    Length,
    /// `[expression or type]`: the least value of its integer type.
    Min,
    Max,
    Bits,
    /// `[term, expression or type]`: the term is in the range of that integer type.
    Fits,
    /// `[term, expression or type]`: the term, wrapped into that integer type.
    Wrap,
    /// `[term]`: `Uninit` of its sort.
    Uninit,
    /// `[pattern, place]`: the formula that says that it matches.
    Matches,
    /// `[pattern, place]`: the assignments to its variables.
    Bindings,
    /// `[statement]`: the same, with its next operand moved into a new variable.
    Unfold,
    /// `[match]`: an `if let` for its first arm, with the other arms as the `else`.
    FirstArm,
    /// `[variable, call]`: the callee's body in a frame, with new variables.
    Inline,
    /// `[loop]`: its label.
    LoopLabel,
    /// `[loop]`: its body.
    LoopBody,
    /// `[]`: what the modality that was found is worth if its program panics now. It has the kind
    /// and the message template of the `Claim`.
    Panics(ClaimKind, Name),
    /// `[panic]`: the same, with the claim of that statement.
    PanicsWith,
    /// `[formula]`: what the modality that was found is worth if its program has ended.
    Finished,
    /// `[formula]` with a label of this kind and template, placed at the active statement.
    Claim(ClaimKind, Name),
    /// `[application]`: the equation that defines a logic function there.
    Definition,
    /// `[update, target]`: the update moved to the children of a rigid operator.
    ApplyOnRigid,
    /// `[update, target]`: the update without the assignments that the target cannot see.
    DropEffectless,
    /// `[update]`: the update without the assignments that later ones override.
    DropOverridden,
    /// `[term]` after the built-in simplification.
    Simplify,
}
