//! Terms and types as they are written, before names and sorts are known.

use rustydl_logic::{BigInt, Span};

pub(crate) type Word = &'static str;

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub form: Form,
    pub args: Vec<Expr>,
    pub span: Span,
    pub depth: u32,
}

/// Each comment lists the `args`.
#[derive(Clone, Debug)]
pub(crate) enum Form {
    Number(BigInt),
    Text(String),
    /// `[arguments..]`, if it is called.
    Name {
        path: Word,
        generics: Vec<Generic>,
        called: bool,
    },
    /// `[values..]` of these fields.
    Struct {
        path: Word,
        fields: Vec<Word>,
    },
    /// `[operand]`.
    Prefix(Word),
    /// `[left, right]`.
    Infix(Word),
    /// `[body]`. `forall(|x: T| ..)` ranges over the Rust type, `\forall T x;` over its sort.
    Quantifier {
        universal: bool,
        variable: Word,
        ty: Option<Box<Type>>,
        ranged: bool,
    },
    /// `[condition, then, else]`.
    If,
    /// `[update, target]`.
    Updated,
    /// `[replacement, target]`.
    Substitution(Word),
    /// `[postcondition]`.
    Modal {
        name: Word,
        program: Span,
    },
    /// `[variable]`: `[[x]]`.
    Place,
    Tuple,
    Sequence,
    /// `[element, count]`.
    Repeat,
    /// `[sequence, index]`.
    Index,
    /// `[sequence, from, to?]`.
    Slice,
    /// `[owner]`.
    Field(Word),
    /// `[receiver, arguments..]`.
    Method(Word),
    /// `[operand]`.
    Cast(Box<Type>),
    /// `[operand]`: `x is Some`.
    Is(Word),
}

#[derive(Clone, Debug)]
pub(crate) enum Generic {
    Type(Type),
    Const(Expr),
}

#[derive(Clone, Debug)]
pub(crate) struct Type {
    pub form: TypeForm,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum TypeForm {
    Named(Word, Vec<Generic>),
    Shared(Box<Type>),
    Mut(Box<Type>),
    Array(Box<Type>, Expr),
    Slice(Box<Type>),
    Tuple(Vec<Type>),
}

/// A sequent, or a single term if there is no arrow.
#[derive(Clone, Debug)]
pub(crate) enum Sides {
    Term(Expr),
    Sequent(Vec<Expr>, Vec<Expr>),
}
