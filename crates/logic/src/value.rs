//! From simple program expressions to the terms for their values.

use crate::op::Op;
use crate::program::{BinOp, Rust};
use crate::term::{Flags, Term};
use crate::ty::{Ty, TyKind};

impl Term {
    /// Whether this is a program expression that has no effect and cannot fail.
    pub fn is_simple(self) -> bool {
        matches!(self.op(), Op::Var(_) | Op::Rust(_)) && !self.has(Flags::NOT_SIMPLE)
    }

    /// Whether this program expression names a part of a variable, or of what a `&mut` lends.
    pub fn is_place(self) -> bool {
        match self.view() {
            (Op::Var(_), _) => true,
            (Op::Rust(Rust::Deref), [reference]) => reference.ty().referent().is_some(),
            (Op::Rust(Rust::Field(_) | Rust::Index | Rust::At | Rust::Range), [base, ..]) => {
                base.is_place()
            }
            _ => false,
        }
    }

    /// The value of a simple expression in the current state.
    pub fn value(self) -> Option<Term> {
        let Op::Rust(construct) = self.op() else { return self.as_var().map(Term::var) };
        let args = self.args();
        let values = |args: &[Term]| args.iter().map(|arg| arg.value()).collect::<Option<Vec<_>>>();
        let op = match construct {
            _ if !self.is_simple() || self.has(Flags::ILL_SORTED) => return None,
            Rust::Value(_) => return Some(args[0]),
            Rust::Primitive(_) => return Some(args[0].instantiated(&values(&args[1..])?)),
            Rust::Coerce(_) => return args[0].value(),
            Rust::Len(_) => return args[0].length_of_place(),
            Rust::BorrowMut => return args[0].reference(),
            Rust::Binary(op) => return binary(op, args[0].value()?, args[1].value()?),
            Rust::And => Op::And,
            Rust::Or => Op::Or,
            Rust::Not => Op::Not,
            Rust::Tuple => Op::Tuple,
            Rust::Construct(adt, variant) => Op::Construct(adt, variant),
            Rust::Array(of) => Op::Sequence(of.sort()),
            Rust::Repeat => Op::Repeat,
            Rust::Borrow => Op::RefS,
            Rust::Deref if matches!(args[0].ty().kind(), TyKind::Mut(_)) => Op::DerefM,
            Rust::Deref => Op::DerefS,
            Rust::Field(field) => Op::Select(field),
            Rust::At => Op::Get,
            Rust::Range => Op::Subsequence,
            _ => return None,
        };
        Some(Term::new(op, &values(args)?))
    }

    /// A mutable reference to a simple place. There is none behind a shared reference.
    pub fn reference(self) -> Option<Term> {
        Some(match self.view() {
            (Op::Var(_), _) => Term::borrow(Op::VarPlace, &[self]),
            (Op::Rust(Rust::Deref), [lent]) if matches!(lent.ty().kind(), TyKind::Mut(_)) => {
                lent.value()?
            }
            (Op::Rust(Rust::Field(field)), [base]) => {
                Term::borrow(Op::FieldPlace(field), &[base.reference()?])
            }
            (Op::Rust(Rust::At), [base, index]) => {
                Term::borrow(Op::ElementPlace, &[base.reference()?, index.value()?])
            }
            (Op::Rust(Rust::Range), [base, from, to]) => {
                Term::borrow(Op::RangePlace, &[base.reference()?, from.value()?, to.value()?])
            }
            _ => return None,
        })
    }

    /// The length of a simple place. An array has that of its type.
    pub fn length_of_place(self) -> Option<Term> {
        match self.ty().kind() {
            TyKind::Array(_, length) => Some(*length),
            _ => Some(self.value()?.length()),
        }
    }
}

fn binary(op: BinOp, left: Term, right: Term) -> Option<Term> {
    let on_bool = left.sort() == Ty::bool();
    let rank = |term: Term| if on_bool { term.ite(Term::int(1), Term::int(0)) } else { term };
    let compare = |op| Term::new(op, &[rank(left), rank(right)]);
    Some(match op {
        BinOp::Eq => left.equals(right),
        BinOp::Ne | BinOp::BitXor => left.equals(right).negated(),
        BinOp::Lt => compare(Op::Lt),
        BinOp::Le => compare(Op::Le),
        BinOp::Gt => compare(Op::Gt),
        BinOp::Ge => compare(Op::Ge),
        BinOp::BitAnd => left.and(right),
        BinOp::BitOr => left.or(right),
        _ => return None,
    })
}
