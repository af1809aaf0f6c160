//! The constructs of programs. Each comment lists the children.
//!
//! A variable in a program is `Op::Var`. There are no scopes, so two variables of one function
//! never share name and index. Statements are expressions whose value is dropped.
//!
//! A *place* is a variable, or `Deref`, `Field`, `Index`, `At` or `Range` of a place. Any other
//! expression where a place is expected goes into a temporary. Every other use of a place copies
//! its value. Boxes are transparent: `Box::new(e)` and `*b` are just `e` and `b`.

use crate::claim::ClaimKind;
use crate::function::Function;
use crate::intern::Name;
use crate::op::Field;
use crate::ty::{Adt, Ty};

/// On integers, with the checks of a debug build. Comparisons also take `bool` and `char`, and the
/// three bit operators `bool`. On `Int` operands nothing overflows.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum BinOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    BitAnd,
    BitOr,
    BitXor,
    Shl,
    Shr,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl BinOp {
    pub fn is_comparison(self) -> bool {
        matches!(self, BinOp::Eq | BinOp::Ne | BinOp::Lt | BinOp::Le | BinOp::Gt | BinOp::Ge)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Rust {
    /// `[term]` of the logic, read in the current state: a literal, a const generic, a snapshot or
    /// the work of an intrinsic. Its maker promises that the value is one of this type.
    Value(Ty),
    /// `[operands..]`: a logical operator over the operands' values, with the same promise. The
    /// first child is the term, in which `Bound(i, _)` is operand `i`.
    Primitive(Ty),
    /// `[left, right]`.
    Binary(BinOp),
    /// `[left, right]`, lazy.
    And,
    Or,
    /// `[operand]`: `!` on `bool` and on integers.
    Not,
    Neg,
    /// `[operand, Type]`: from an integer, `bool` or `char` to an integer type, or `u8` to `char`.
    Cast,
    /// `[operand]` at another type of the same sort, as when `&[T; N]` becomes `&[T]`.
    Coerce(Ty),
    /// `[fields..]`; without fields it is `()` and the empty block.
    Tuple,
    /// `[fields..]` in the order of declaration, which is also the order of evaluation.
    Construct(Adt, u32),
    /// `[elements..]`, with their type.
    Array(Ty),
    /// `[element, Value count]`.
    Repeat,

    /// `[place]`.
    Borrow,
    BorrowMut,
    /// `[place]` of either kind of reference.
    Deref,
    /// `[place]`. The variant is not checked.
    Field(Field),
    /// `[place, index]` of an array, slice or `Vec`, with a bounds check.
    Index,
    /// `[place, index]` known to be in bounds.
    At,
    /// `[place, from, to]` known to be in bounds: a slice.
    Range,
    /// `[place]`: the length of an array, slice, `Vec` or `str`, with the type `usize`.
    Len(Ty),

    /// `[statement, rest]`, with the value of `rest`.
    Seq,
    /// `[pattern, place]`, where the pattern cannot fail.
    Let,
    /// `[variable]`: `let x;`.
    Declare,
    /// `[place, value]`. The value is evaluated first, here and in `AssignOp`.
    Assign,
    AssignOp(BinOp),
    /// `[condition, then, else]`.
    If,
    /// `[pattern, place]`: `let` as a condition. It binds if it is true.
    Test,
    /// `[place, Arm..]`.
    Match,
    /// `[pattern, guard, body]`; the guard is `true` if there is none. With a guard, the pattern
    /// has no `Or` that binds: each alternative gets an arm.
    Arm,
    /// `[Tag, body, invariant, variant]`, with its type. The last two are terms of the logic or
    /// `Absent`.
    Loop(Ty),
    /// `[Tag, body]`: a block that `Break` can leave, with its type.
    Labeled(Ty),
    /// `[Tag, value]`.
    Break,
    /// `[Tag]`.
    Continue,
    /// `[value]`.
    Return,
    /// `[arguments..]`.
    Call(Function),
    /// A panic, with the kind and the message template of its `Claim`.
    Panic(ClaimKind, Name),
    /// The compiler has shown that control never gets here. A proof must show it too.
    Unreachable,
    /// `[formula]` with labels: it is proved, then assumed.
    Assert,
    /// `[formula]` that is assumed. If the user asked for it, the text to list beside the verdict.
    Assume(Option<Name>),
    /// `[statement]` that exists for the proof alone: it must terminate and not panic.
    Ghost,
    /// The label of a loop or block: its name if it has one, and a number unique in the function.
    Tag(Option<Name>, u32),
    Type(Ty),
    Absent,

    // The rest arise during symbolic execution.
    /// `[place, index]`: the bounds check of an `Index`.
    CheckIndex,
    /// `[result variable, body]` of an inlined call.
    Frame,
    /// `[Tag, result variable, body]` of a labelled block.
    BlockScope,
    /// `[Tag, result variable, body, loop]`: one unrolled round, after which the loop runs again.
    Round,
    /// `[Tag, result variable, body, formula]`: an arbitrary round. If the body ends or continues,
    /// the formula takes the place of the whole modality.
    LoopScope,
    /// `[statement]` in a taclet: `c# statement #c`.
    Context,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum BindingMode {
    Value,
    Ref,
    RefMut,
}

/// Default binding modes are explicit, as `Deref` and `Bind`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Pattern {
    Wild,
    /// `[variable, pattern]`; the pattern is `Wild` without an `@`.
    Bind(BindingMode),
    /// `[Value]`: an integer, `bool`, `char` or `str`.
    Constant,
    /// `[Value, Value]`, both included.
    Range,
    /// `[patterns..]` for every field of one variant of this tuple, struct or enum type.
    Variant(Ty, u32),
    /// `[pattern]` behind either kind of reference.
    Deref,
    /// `[patterns..]`. If there is a `..`, its position among them; that pattern matches a slice.
    Slice(Option<u32>),
    /// `[alternatives..]`.
    Or,
}
