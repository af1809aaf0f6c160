//! The hash-consed tree.

use std::fmt;
use std::ops::BitOr;

use num_bigint::BigInt;

use crate::intern::{Interned, Table, hash_of};
use crate::op::Op;
use crate::program::{BindingMode, Pattern, Rust};
use crate::source::Span;
use crate::symbol::Var;
use crate::ty::Ty;
use crate::{formation, typing, work};

/// What occurs somewhere in a term.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Flags(u16);

impl Flags {
    pub const NONE: Flags = Flags(0);
    /// A program variable that is read.
    pub const VAR: Flags = Flags(1);
    pub const DEREF_MUT: Flags = Flags(1 << 1);
    pub const UPDATE: Flags = Flags(1 << 2);
    pub const MODALITY: Flags = Flags(1 << 3);
    pub const OLD: Flags = Flags(1 << 4);
    pub const QUANTIFIER: Flags = Flags(1 << 5);
    pub const LABEL: Flags = Flags(1 << 6);
    pub const SCHEMA: Flags = Flags(1 << 7);
    pub const ILL_SORTED: Flags = Flags(1 << 8);
    /// A program construct that has an effect, can fail or needs a rule of its own.
    pub const NOT_SIMPLE: Flags = Flags(1 << 9);
    /// A program construct that may change a variable.
    pub const WRITES: Flags = Flags(1 << 10);
    /// A program construct whose execution may split the proof.
    pub const BRANCHES: Flags = Flags(1 << 11);
    pub const LOOP: Flags = Flags(1 << 12);
    /// An application of a logic or pure function.
    pub const APPLY: Flags = Flags(1 << 13);
    /// Anything whose value depends on the state.
    pub const NOT_RIGID: Flags =
        Flags(Self::VAR.0 | Self::DEREF_MUT.0 | Self::UPDATE.0 | Self::MODALITY.0 | Self::OLD.0);
}

impl BitOr for Flags {
    type Output = Flags;

    fn bitor(self, other: Flags) -> Flags {
        Flags(self.0 | other.0)
    }
}

pub struct Node {
    op: Op,
    args: Box<[Term]>,
    span: Option<Span>,
    ty: Ty,
    flags: Flags,
    size: u32,
    depth: u32,
    serial: u32,
    loose: u32,
    keys: Option<(u32, u32)>,
}

/// A term, formula, update, program or pattern. Equal trees have the same handle.
pub type Term = Interned<Node>;

impl Term {
    /// Never fails: a term whose children do not fit is marked `ILL_SORTED`, and the kernel
    /// refuses it. [`Term::sort_error`] tells what is wrong.
    pub fn new(op: Op, args: &[Term]) -> Term {
        Term::spanned(op, args, None)
    }

    /// Only program nodes and patterns should have a span: it is part of a term's identity.
    pub fn spanned(op: Op, args: &[Term], span: Option<Span>) -> Term {
        static TERMS: Table<Node> = Table::new();
        let is_same = |node: &Node| node.op == op && *node.args == *args && node.span == span;
        work::tick(16 + args.len() as u64);
        // Whether the node is new depends on what other functions have made.
        let make = || work::unmetered(|| Node::new(op, args, span));
        TERMS.get_or_make(hash_of(&(op, args, span)), is_same, make)
    }

    pub fn op(self) -> Op {
        self.op
    }

    pub fn args(self) -> &'static [Term] {
        &self.data().args
    }

    /// For matching on a node and its children at once.
    pub fn view(self) -> (Op, &'static [Term]) {
        (self.op, self.args())
    }

    pub fn span(self) -> Option<Span> {
        self.span
    }

    /// The Rust type of a program node, variable or symbol, and the sort of any other term.
    pub fn ty(self) -> Ty {
        self.ty
    }

    pub fn sort(self) -> Ty {
        self.ty.sort()
    }

    /// Whether any of these flags is set.
    pub fn has(self, flags: Flags) -> bool {
        self.flags.0 & flags.0 != 0
    }

    pub fn is_rigid(self) -> bool {
        !self.has(Flags::NOT_RIGID)
    }

    /// The number of nodes as a tree, up to `u32::MAX`.
    pub fn size(self) -> u32 {
        self.size
    }

    pub fn depth(self) -> u32 {
        self.depth
    }

    /// The greatest serial number of its variables and symbols.
    pub fn serial(self) -> u32 {
        self.serial
    }

    /// How many enclosing binders it needs; 0 if it is closed.
    pub fn loose(self) -> u32 {
        self.loose
    }

    /// For a parallel composition of elementary updates whose keys rise from left to right, the
    /// least and the greatest key.
    pub fn key_range(self) -> Option<(u32, u32)> {
        self.keys
    }

    pub fn as_var(self) -> Option<Var> {
        if let Op::Var(var) = self.op { Some(var) } else { None }
    }

    pub fn as_int(self) -> Option<&'static BigInt> {
        if let Op::Int(number) = self.op { Some(number.data()) } else { None }
    }

    pub fn as_bool(self) -> Option<bool> {
        if let Op::Bool(value) = self.op { Some(value) } else { None }
    }

    pub fn as_rust(self) -> Option<Rust> {
        if let Op::Rust(construct) = self.op { Some(construct) } else { None }
    }

    /// The same node over other children.
    pub fn with_args(self, args: &[Term]) -> Term {
        if self.args() == args { self } else { Term::spanned(self.op, args, self.span) }
    }

    /// A program node with another span. Variables stay without one.
    pub fn at(self, span: Option<Span>) -> Term {
        match self.op {
            Op::Rust(_) | Op::Pattern(_) => Term::spanned(self.op, self.args(), span),
            _ => self,
        }
    }

    /// What is wrong with the innermost ill-sorted node.
    pub fn sort_error(self) -> Option<String> {
        if !self.has(Flags::ILL_SORTED) {
            return None;
        }
        self.args().iter().find_map(|arg| arg.sort_error()).or_else(|| {
            if let Some(fault) = formation::fault(self.op, self.args()) {
                return Some(fault.into());
            }
            let sorts: Vec<String> = self.args().iter().map(|arg| arg.sort().to_string()).collect();
            let name = match self.op {
                Op::Label(_) => "a clause".into(),
                op => format!("`{op:?}`"),
            };
            Some(format!("{name} does not take ({})", sorts.join(", ")))
        })
    }
}

impl Var {
    /// Orders the assignments of a simplified update. Two variables rarely share one.
    pub fn key(self) -> u32 {
        (self.content_hash().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
    }
}

impl Node {
    fn new(op: Op, args: &[Term], span: Option<Span>) -> Node {
        let ty = typing::type_of(op, args).filter(|_| formation::fault(op, args).is_none());
        let own = own_flags(op, args) | if ty.is_none() { Flags::ILL_SORTED } else { Flags::NONE };
        let mut flags = args.iter().fold(own, |flags, arg| flags | arg.flags);
        if op == Op::VarPlace {
            flags.0 &= !Flags::VAR.0;
        }
        let greatest = |of: fn(Term) -> u32| args.iter().copied().map(of).max().unwrap_or(0);
        let serial = match op {
            Op::Var(var) => var.serial,
            Op::Symbol(symbol) => symbol.serial,
            _ => 0,
        };
        let loose = match op {
            Op::Bound(index, _) => index.saturating_add(1),
            Op::Forall(_) | Op::Exists(_) => greatest(Term::loose).saturating_sub(1),
            Op::Rust(Rust::Primitive(_)) => 0,
            _ => greatest(Term::loose),
        };
        let keys = match (op, args) {
            (Op::Elementary, [target, _]) => target.as_var().map(|var| (var.key(), var.key())),
            (Op::Parallel, [left, right]) => (left.keys.zip(right.keys))
                .filter(|(left, right)| left.1 < right.0)
                .map(|(left, right)| (left.0, right.1)),
            _ => None,
        };
        Node {
            op,
            args: args.into(),
            span,
            ty: ty.unwrap_or_else(Ty::any),
            flags,
            size: args.iter().fold(1, |size: u32, arg| size.saturating_add(arg.size)),
            depth: greatest(Term::depth) + 1,
            serial: serial.max(greatest(Term::serial)),
            loose,
            keys,
        }
    }
}

fn own_flags(op: Op, args: &[Term]) -> Flags {
    match op {
        Op::Var(_) => Flags::VAR,
        Op::DerefM => Flags::DEREF_MUT,
        Op::Skip | Op::Elementary | Op::Mutating | Op::Parallel | Op::Updated => Flags::UPDATE,
        Op::Modal(_) => Flags::MODALITY,
        Op::Old => Flags::OLD,
        Op::Forall(_) | Op::Exists(_) => Flags::QUANTIFIER,
        Op::Label(_) => Flags::LABEL,
        Op::Apply(_) => Flags::APPLY,
        Op::Schema(_) | Op::SchemaForall | Op::SchemaExists | Op::SchemaModal | Op::Meta(_) => {
            Flags::SCHEMA
        }
        Op::Pattern(Pattern::Bind(BindingMode::RefMut)) => Flags::WRITES,
        Op::Rust(construct) => program_flags(construct, args),
        _ => Flags::NONE,
    }
}

fn program_flags(construct: Rust, args: &[Term]) -> Flags {
    let on_bool = args.first().is_some_and(|arg| arg.sort() == Ty::bool());
    let all_simple = !args.iter().any(|arg| arg.has(Flags::NOT_SIMPLE));
    match construct {
        Rust::Binary(op) if op.is_comparison() || on_bool => Flags::NONE,
        Rust::Not if on_bool => Flags::NONE,
        Rust::And | Rust::Or if all_simple => Flags::NONE,
        // A place that is not rooted in a variable needs a temporary before it can be lent.
        Rust::BorrowMut if args.first().is_some_and(|place| place.is_place()) => Flags::WRITES,
        Rust::BorrowMut => Flags::NOT_SIMPLE | Flags::WRITES,
        Rust::Value(_) | Rust::Primitive(_) | Rust::Coerce(_) | Rust::Len(_) => Flags::NONE,
        Rust::Tuple | Rust::Construct(..) | Rust::Array(_) | Rust::Repeat => Flags::NONE,
        Rust::Borrow | Rust::Deref | Rust::Field(_) | Rust::At | Rust::Range => Flags::NONE,
        Rust::Assign | Rust::AssignOp(_) => Flags::NOT_SIMPLE | Flags::WRITES,
        Rust::Call(_) => Flags::NOT_SIMPLE | Flags::WRITES | Flags::BRANCHES,
        Rust::Loop(_) => Flags::NOT_SIMPLE | Flags::BRANCHES | Flags::LOOP,
        Rust::And | Rust::Or | Rust::If | Rust::Test | Rust::Match => {
            Flags::NOT_SIMPLE | Flags::BRANCHES
        }
        _ => Flags::NOT_SIMPLE,
    }
}

/// The bare tree, for developers. Users see the printer's text.
impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut numbered = |name, serial| match serial {
            0 => write!(f, "{name}"),
            _ => write!(f, "{name}#{serial}"),
        };
        match self.op {
            Op::Var(var) => numbered(var.name, var.serial),
            Op::Symbol(symbol) => numbered(symbol.name, symbol.serial),
            Op::Schema(schema) => numbered(schema.name, 0),
            Op::Int(number) => write!(f, "{number}"),
            Op::Label(_) => write!(f, "Label"),
            Op::Rust(construct) => write!(f, "{construct:?}"),
            op => write!(f, "{op:?}"),
        }?;
        if self.args.is_empty() { Ok(()) } else { write!(f, "{:?}", self.args) }
    }
}
