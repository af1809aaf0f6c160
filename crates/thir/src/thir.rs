//! The typed body of a function or constant, close to rustc's form. Types are still as printed.

use std::ops::Index;
use std::sync::Arc;

pub use rustydl_logic::{BinOp, BindingMode};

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

    /// Whether the expression, or one inside it, passes the test.
    pub fn any_within(&self, id: ExprId, test: &impl Fn(&ExprKind) -> bool) -> bool {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            if test(&self[id].kind) {
                return true;
            }
            pending.extend(self[id].kind.operands());
        }
        false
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
    Call {
        callee: ExprId,
        args: Vec<ExprId>,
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
    Binary(BinOp, ExprId, ExprId),
    And(ExprId, ExprId),
    Or(ExprId, ExprId),
    Cast(ExprId),
    Unsize(ExprId),
    NeverToAny(ExprId),
    /// The value of the operand, even if that is a place.
    Use(ExprId),
    Assign(ExprId, ExprId),
    AssignOp(BinOp, ExprId, ExprId),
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

impl ExprKind {
    pub fn operands(&self) -> Vec<ExprId> {
        use ExprKind::*;
        match self {
            Literal(_) | ZeroSized | Var(_) | ConstParam(_) | Const { .. } | ConstBlock(_) => {
                Vec::new()
            }
            Static(_) | Continue(_) | Unknown(_) => Vec::new(),
            Deref(a) | Unary(_, a) | Cast(a) | Unsize(a) | NeverToAny(a) | Use(a) | Repeat(a) => {
                vec![*a]
            }
            Field { base: a, .. }
            | Borrow { place: a, .. }
            | Let { value: a, .. }
            | Loop { body: a, .. } => vec![*a],
            Index { base: a, index: b } | Binary(_, a, b) | And(a, b) | Or(a, b) => vec![*a, *b],
            Assign(a, b) | AssignOp(_, a, b) => vec![*a, *b],
            Tuple(all) | Array(all) | Closure { captures: all } => all.clone(),
            Call { callee, args } => [&[*callee], &args[..]].concat(),
            Adt { fields, base, .. } => {
                fields.iter().map(|(_, value)| *value).chain(*base).collect()
            }
            Block(block) => block.operands(),
            If { condition, then, otherwise } => {
                [*condition, *then].into_iter().chain(*otherwise).collect()
            }
            Match { scrutinee, arms, .. } => {
                let parts = arms.iter().flat_map(|arm| arm.guard.into_iter().chain([arm.body]));
                std::iter::once(*scrutinee).chain(parts).collect()
            }
            Break { value, .. } | Return(value) => value.iter().copied().collect(),
        }
    }

    pub fn is_place(&self) -> bool {
        use ExprKind::*;
        matches!(self, Var(_) | Deref(_) | Field { .. } | Index { .. })
    }

    /// Whether this node may leave the expression around it, or change a variable.
    pub fn jumps_or_writes(&self) -> bool {
        use ExprKind::*;
        matches!(self, Break { .. } | Continue(_) | Return(_) | Loop { .. } | Unknown(_))
            || matches!(self, Assign(..) | AssignOp(..) | Borrow { mutable: true, .. })
    }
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

impl Block {
    fn operands(&self) -> Vec<ExprId> {
        let of_stmt = |stmt: &Stmt| match stmt {
            Stmt::Expr(expr) => vec![*expr],
            Stmt::Let { value, otherwise, .. } => value
                .iter()
                .copied()
                .chain(otherwise.iter().flat_map(|block| block.operands()))
                .collect(),
        };
        self.stmts.iter().flat_map(of_stmt).chain(self.value).collect()
    }
}

#[derive(Debug)]
pub enum Stmt {
    Expr(ExprId),
    Let { pattern: Pat, value: Option<ExprId>, otherwise: Option<Box<Block>>, span: Option<Span> },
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

#[derive(Debug)]
pub enum PatKind {
    Wild,
    /// `ty` is the type of the variable.
    Binding {
        name: Arc<str>,
        local: Local,
        mode: BindingMode,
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
