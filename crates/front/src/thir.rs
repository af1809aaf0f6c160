//! The typed body of a function or constant, close to rustc's form. Types are still as printed.

use std::ops::Index;
use std::sync::Arc;

use crate::types::{DefId, Type};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub file: Arc<str>,
    /// Line and column, both from 1; columns count characters.
    pub start: (u32, u32),
    pub end: (u32, u32),
    /// Whether a macro or a desugaring wrote this, rather than the user.
    pub from_macro: bool,
}

impl Span {
    pub fn contains(&self, other: &Span) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }
}

/// A local variable. A function and its closures share one numbering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Local(pub u32);

/// The loop or block that a `break` or `continue` names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scope(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExprId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(pub usize);

#[derive(Debug)]
pub struct Body {
    /// Operands come before the expressions that use them.
    pub exprs: Vec<Expr>,
    pub types: Vec<Type>,
    pub params: Vec<Param>,
    pub result: TypeId,
    pub value: ExprId,
}

impl Index<ExprId> for Body {
    type Output = Expr;
    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0]
    }
}

impl Body {
    /// `id` without the blocks and coercions around it that do nothing.
    pub fn peel(&self, mut id: ExprId) -> ExprId {
        loop {
            id = match &self[id].kind {
                ExprKind::Use(inner) | ExprKind::NeverToAny(inner) => *inner,
                ExprKind::Block(Block { scope: None, stmts, value: Some(inner), .. })
                    if stmts.is_empty() =>
                {
                    *inner
                }
                _ => return id,
            };
        }
    }

    /// The operands of all `return`s, and then the body itself.
    pub fn returned(&self) -> impl Iterator<Item = ExprId> {
        let operands = self.exprs.iter().filter_map(|expr| match expr.kind {
            ExprKind::Return(value) => value,
            _ => None,
        });
        operands.chain([self.value])
    }
}

#[derive(Debug)]
pub struct Param {
    /// The closure itself, the first parameter of its body, has no pattern.
    pub pattern: Option<Pat>,
    pub ty: TypeId,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    pub span: Option<Span>,
}

#[derive(Debug)]
pub enum ExprKind {
    Literal(Literal),
    /// A function item, or another value that its type determines.
    ZeroSized,
    Var(Local),
    ConstParam(TypeId),
    Const {
        def: DefId,
        args: Vec<TypeId>,
    },
    ConstBlock(DefId),
    /// A shared reference to an immutable `static`.
    Static(DefId),
    /// An overloaded operator is a call that the user did not write as one.
    Call {
        callee: ExprId,
        args: Vec<ExprId>,
        written: bool,
    },
    Deref(ExprId),
    Field {
        base: ExprId,
        index: usize,
    },
    Index {
        base: ExprId,
        index: ExprId,
    },
    Borrow {
        mutable: bool,
        place: ExprId,
    },
    Unary(UnaryOp, ExprId),
    Binary(BinaryOp, ExprId, ExprId),
    And(ExprId, ExprId),
    Or(ExprId, ExprId),
    Cast(ExprId),
    Unsize(ExprId),
    NeverToAny(ExprId),
    /// The value of the operand, even if that is a place.
    Use(ExprId),
    Assign(ExprId, ExprId),
    AssignOp(BinaryOp, ExprId, ExprId),
    Tuple(Vec<ExprId>),
    Array(Vec<ExprId>),
    Repeat(ExprId),
    /// The fields are in the order written, which is the order of evaluation.
    Adt {
        variant: usize,
        fields: Vec<(usize, ExprId)>,
        base: Option<ExprId>,
    },
    Closure {
        captures: Vec<ExprId>,
    },
    Block(Block),
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
    },
    Let {
        value: ExprId,
        pattern: Pat,
    },
    Match {
        scrutinee: ExprId,
        arms: Vec<Arm>,
        source: MatchSource,
    },
    Loop {
        scope: Scope,
        body: ExprId,
    },
    Break {
        scope: Scope,
        value: Option<ExprId>,
    },
    Continue(Scope),
    Return(Option<ExprId>),
    /// Describes a construct that has no lowering.
    Unknown(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    Bool(bool),
    /// An integer, a byte or a character.
    Number {
        magnitude: u128,
        negative: bool,
    },
    Str(String),
    Bytes(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Not,
    Neg,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchSource {
    Written,
    For,
    Try,
}

#[derive(Debug)]
pub struct Block {
    /// Set if a `break` leaves this block.
    pub scope: Option<Scope>,
    pub stmts: Vec<Stmt>,
    pub value: Option<ExprId>,
    pub is_unsafe: bool,
}

#[derive(Debug)]
pub enum Stmt {
    Expr(ExprId),
    Let { pattern: Pat, value: Option<ExprId>, otherwise: Option<Block>, span: Option<Span> },
}

#[derive(Debug)]
pub struct Arm {
    pub pattern: Pat,
    pub guard: Option<ExprId>,
    pub body: ExprId,
    pub span: Option<Span>,
}

#[derive(Debug)]
pub struct Pat {
    pub kind: PatKind,
    /// The type of the place that is matched.
    pub ty: TypeId,
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingMode {
    Value,
    Ref,
    RefMut,
}

#[derive(Debug)]
pub enum PatKind {
    Wild,
    /// `ty` is the type of the variable.
    Binding {
        name: Arc<str>,
        local: Local,
        mode: BindingMode,
        mutable: bool,
        ty: TypeId,
        inner: Option<Box<Pat>>,
    },
    /// A tuple, a struct (variant 0) or a variant of an enum.
    Fields {
        variant: usize,
        fields: Vec<(usize, Pat)>,
    },
    Deref(Box<Pat>),
    /// The bits of an integer, a character or a `bool`.
    Scalar(u128),
    Str(String),
    Range {
        low: Option<u128>,
        high: Option<u128>,
        inclusive: bool,
    },
    Sequence {
        prefix: Vec<Pat>,
        rest: Option<Box<Pat>>,
        suffix: Vec<Pat>,
    },
    Or(Vec<Pat>),
    Unknown(String),
}
