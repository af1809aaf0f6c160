//! Rust expressions without control flow.

use super::terms::Level;
use super::{At, Printer};
use crate::op::Op;
use crate::program::{BinOp, Rust};
use crate::term::{Flags, Term};
use crate::ty::{Ty, TyKind};

/// Rust's, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Any,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
    Prefix,
    Atom,
}

/// The operator, its precedence, and the next tighter one.
fn operator(op: BinOp) -> (&'static str, Precedence, Precedence) {
    use Precedence::*;
    let comparison = |mark| (mark, Comparison, BitOr);
    match op {
        BinOp::Add => ("+", Sum, Product),
        BinOp::Sub => ("-", Sum, Product),
        BinOp::Mul => ("*", Product, Cast),
        BinOp::Div => ("/", Product, Cast),
        BinOp::Rem => ("%", Product, Cast),
        BinOp::BitAnd => ("&", BitAnd, Shift),
        BinOp::BitOr => ("|", BitOr, BitXor),
        BinOp::BitXor => ("^", BitXor, BitAnd),
        BinOp::Shl => ("<<", Shift, Sum),
        BinOp::Shr => (">>", Shift, Sum),
        BinOp::Eq => comparison("=="),
        BinOp::Ne => comparison("!="),
        BinOp::Lt => comparison("<"),
        BinOp::Le => comparison("<="),
        BinOp::Gt => comparison(">"),
        BinOp::Ge => comparison(">="),
    }
}

/// What is printed in place of a coercion, or of a reborrow `&*r` that keeps the type.
fn implicit(at: &At) -> Option<At> {
    match at.view() {
        (Op::Rust(Rust::Coerce(_)), [_]) => Some(at.child(0)),
        (Op::Rust(Rust::Borrow | Rust::BorrowMut), &[place]) => match place.view() {
            (Op::Rust(Rust::Deref), [lent]) if lent.ty() == at.ty() => Some(at.child(0).child(0)),
            _ => None,
        },
        _ => None,
    }
}

fn precedence(at: &At) -> Precedence {
    use Rust::*;
    match at.as_rust() {
        _ if let Some(shown) = implicit(at) => precedence(&shown),
        Some(Binary(op)) => operator(op).1,
        Some(Or) => Precedence::Or,
        Some(And) => Precedence::And,
        Some(Test) => Precedence::Comparison,
        Some(Cast) => Precedence::Cast,
        Some(Not | Neg | Borrow | BorrowMut | Deref) => Precedence::Prefix,
        Some(Assign | AssignOp(_) | Let | Declare | Break | Continue | Return) => Precedence::Any,
        Some(If | Match | Loop(_) | Labeled(_)) => Precedence::Any,
        _ => Precedence::Atom,
    }
}

impl Printer<'_> {
    pub(super) fn expression(&mut self, at: &At) {
        self.operand(at, Precedence::Any);
    }

    pub(super) fn operand(&mut self, at: &At, loosest: Precedence) {
        match at.op() {
            Op::Var(var) if var.ty == Ty::unit() => self.node(at, |printer| printer.text("()")),
            Op::Rust(_) if at.has(Flags::ILL_SORTED) => self.spelled_out(at),
            Op::Rust(Rust::Seq) => self.block(at),
            Op::Rust(construct) => self.parenthesised_if(precedence(at) < loosest, |printer| {
                printer.node(at, |printer| match implicit(at) {
                    Some(shown) => printer.expression(&shown),
                    None => printer.construct(construct, at),
                });
            }),
            _ => self.term(at, Level::Atom),
        }
    }

    fn construct(&mut self, construct: Rust, at: &At) {
        match construct {
            Rust::Value(ty) => self.literal(ty, &at.child(0)),
            Rust::Primitive(_) => self.primitive(at),
            Rust::Binary(op) => {
                let (mark, own, tighter) = operator(op);
                self.binary(at, mark, if op.is_comparison() { tighter } else { own }, tighter);
            }
            Rust::And => self.binary(at, "&&", Precedence::And, Precedence::Comparison),
            Rust::Or => self.binary(at, "||", Precedence::Or, Precedence::And),
            Rust::Cast => self.binary(at, "as", Precedence::Cast, Precedence::Any),
            Rust::Assign => self.pair(["", " = ", ""], at, 0, Self::expression),
            Rust::AssignOp(op) => {
                self.expression(&at.child(0));
                self.text(format!(" {}= ", operator(op).0));
                self.expression(&at.child(1));
            }
            Rust::Not => self.unary("!", at),
            Rust::Neg => self.unary("-", at),
            Rust::Borrow => self.unary("&", at),
            Rust::BorrowMut => self.unary("&mut ", at),
            Rust::Deref => self.unary("*", at),
            Rust::Tuple => self.constructor(at.ty(), 0, at, Self::expression),
            Rust::Construct(adt, variant) => {
                self.constructor(adt.ty(), variant, at, Self::expression);
            }
            Rust::Array(_) => self.operands(["[", "]"], at),
            Rust::Repeat => self.pair(["[", "; ", "]"], at, 0, Self::expression),
            Rust::Field(field) => {
                self.field(at.args()[0].ty(), field, |printer| printer.base(&at.child(0)));
            }
            Rust::Index | Rust::At | Rust::Range => {
                self.base(&at.child(0));
                self.subscript(at, Self::expression);
            }
            Rust::Len(_) => {
                self.base(&at.child(0));
                self.text(".len()");
            }
            Rust::CheckIndex => self.operands(["check_index!(", ")"], at),
            Rust::Call(function) => {
                self.text(function.name.as_str());
                self.operands(["(", ")"], at);
            }
            Rust::Type(ty) => self.text(ty.to_string()),
            _ => self.control(construct, at),
        }
    }

    fn literal(&mut self, ty: Ty, value: &At) {
        let code = value.as_int().and_then(|code| u32::try_from(code).ok());
        match code.and_then(char::from_u32).filter(|_| *ty.kind() == TyKind::Char) {
            Some(character) => self.text(format!("{character:?}")),
            None => self.term(value, Level::Prefix),
        }
    }

    /// The operator's term, with the operands written into it.
    fn primitive(&mut self, at: &At) {
        let name = |operand: &Term| match operand.size() {
            size if size > 100 => "…".to_owned(),
            _ if operand.args().is_empty() || operand.is_place() => self.names.line(*operand),
            _ if matches!(operand.as_rust(), Some(Rust::Value(_))) => self.names.line(*operand),
            _ => format!("({})", self.names.line(*operand)),
        };
        let name = |operand| match name(operand) {
            text if text.starts_with('*') => format!("({text})"),
            text => text,
        };
        let operands = at.args()[1..].iter().rev().map(name).collect();
        let outer = std::mem::replace(&mut self.bound, operands);
        self.term(&at.child(0), Level::Prefix);
        self.bound = outer;
    }

    fn binary(&mut self, at: &At, mark: &'static str, left: Precedence, right: Precedence) {
        self.group(4, |printer| {
            printer.operand(&at.child(0), left);
            printer.out.filling_space();
            printer.text(mark);
            printer.text(" ");
            printer.operand(&at.child(1), right);
        });
    }

    fn unary(&mut self, mark: &'static str, at: &At) {
        self.text(mark);
        self.operand(&at.child(0), Precedence::Prefix);
    }

    fn operands(&mut self, brackets: [&'static str; 2], at: &At) {
        self.list(brackets, at.children(), |printer, operand| printer.expression(&operand));
    }

    fn base(&mut self, at: &At) {
        match at.view() {
            (Op::Rust(Rust::Deref), [_]) => self.node(at, |printer| printer.base(&at.child(0))),
            _ => self.operand(at, Precedence::Atom),
        }
    }
}
