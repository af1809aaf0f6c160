//! The operations that need no control flow.

use rustydl_logic::{BinOp, Op, Rust, Symbol, Term, Ty, TyKind};

use super::{Evaluator, Flow, STATEFUL};
use crate::lower::writes;

impl Evaluator<'_> {
    pub(super) fn operation(&mut self, construct: Rust, program: Term) -> Flow<Term> {
        let args = program.args();
        let op = match construct {
            Rust::Primitive(_) if program == crate::lower::specifying() => {
                return Ok(Term::bool(true));
            }
            Rust::Value(_) => return Ok(self.read(args[0])),
            Rust::Primitive(_) => {
                let operands = self.all(&args[1..])?;
                let lends = |ty: Ty| matches!(ty.kind(), TyKind::Mut(_));
                if let Op::Symbol(unknown) = args[0].op()
                    && unknown.name.as_str() == "{advanced}"
                    && operands.iter().any(|it| it.sort().contains(lends))
                {
                    (self.has_stateful, self.steps) = (true, self.steps + 1);
                    let symbol = Symbol::new(STATEFUL, vec![Ty::integer()], args[0].sort());
                    return Ok(Term::new(Op::Symbol(symbol), &[Term::int(self.steps)]));
                }
                return Ok(self.with_loans_read(args[0].instantiated(&operands)).fold_all());
            }
            Rust::Binary(op) => {
                let (left, right) = (self.value(args[0])?, self.value(args[1])?);
                return Ok(binary(op, args[0].ty(), left, right));
            }
            Rust::Not => return Ok(complement(self.value(args[0])?, args[0].ty())),
            Rust::Cast => return Ok(cast(self.value(args[0])?, args[0].ty(), program.ty())),
            Rust::Coerce(_) => return self.value(args[0]),
            Rust::BorrowMut => return self.reference(args[0]),
            Rust::Deref => {
                let reference = self.value(args[0])?;
                return Ok(self.referent(reference));
            }
            Rust::Len(_) => return Ok(length(self.value(args[0])?, args[0].ty())),
            Rust::Index | Rust::At | Rust::Range if args[1..].iter().any(|it| writes(*it)) => {
                return self.refuse("an index that writes, in a specification");
            }
            Rust::Neg => Op::Neg,
            Rust::Tuple => Op::Tuple,
            Rust::Construct(adt, variant) => Op::Construct(adt, variant),
            Rust::Array(of) => Op::Sequence(of.sort()),
            Rust::Repeat => Op::Repeat,
            Rust::Borrow => Op::RefS,
            Rust::Field(field) => Op::Select(field),
            Rust::Index | Rust::At => Op::Get,
            Rust::Range => Op::Subsequence,
            _ => return self.refuse("this construct in a specification"),
        };
        Ok(Term::folded(op, &self.all(args)?))
    }
}

pub(super) fn length(sequence: Term, ty: Ty) -> Term {
    match ty.kind() {
        TyKind::Array(_, length) => *length,
        _ => sequence.length().fold(),
    }
}

pub(super) fn negation(formula: Term) -> Term {
    formula.negated().fold()
}

pub(super) fn conjunction(
    parts: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>,
) -> Term {
    parts.into_iter().rfold(Term::bool(true), |rest, part| part.and(rest).fold())
}

/// `if condition { then } else { otherwise }`, as a connective where it is one.
pub(super) fn choose(condition: Term, then: Term, otherwise: Term) -> Term {
    let (then, otherwise) = (given(condition, true, then), given(condition, false, otherwise));
    match (then.as_bool(), otherwise.as_bool()) {
        (None, Some(true)) => condition.implies(then),
        (None, Some(false)) => condition.and(then),
        (Some(true), None) => condition.or(otherwise),
        (Some(false), None) => negation(condition).and(otherwise),
        _ => condition.ite(then, otherwise),
    }
    .fold()
}

/// `term` without its own tests of a condition whose value is known.
fn given(condition: Term, value: bool, term: Term) -> Term {
    const MAX_SIZE: u32 = 2000;
    if term.size() > MAX_SIZE || !term.mentions(condition) {
        return term;
    }
    let decided = term.replace(&mut |part| match part.op() {
        _ if part == condition => Some(Term::bool(value)),
        Op::Old | Op::Updated => Some(part),
        _ => None,
    });
    decided.fold_all()
}

/// `ty` is that of the left operand.
pub(super) fn binary(op: BinOp, ty: Ty, left: Term, right: Term) -> Term {
    let on_bool = ty == Ty::bool();
    let apply = |op| Term::folded(op, &[left, right]);
    let compare = |op| Term::folded(op, &[number(left), number(right)]);
    let scaled = |op| Term::folded(op, &[left, Term::folded(Op::Pow, &[Term::int(2), right])]);
    match op {
        BinOp::Add => apply(Op::Add),
        BinOp::Sub => apply(Op::Sub),
        BinOp::Mul => apply(Op::Mul),
        BinOp::Div => apply(Op::RustDiv),
        BinOp::Rem => apply(Op::RustRem),
        BinOp::BitAnd => apply(if on_bool { Op::And } else { Op::BitAnd }),
        BinOp::BitOr => apply(if on_bool { Op::Or } else { Op::BitOr }),
        BinOp::BitXor if !on_bool => apply(Op::BitXor),
        BinOp::Shl => wrapped(scaled(Op::Mul), ty),
        BinOp::Shr => scaled(Op::Div),
        BinOp::Eq => apply(Op::Eq),
        BinOp::Ne | BinOp::BitXor => negation(apply(Op::Eq)),
        BinOp::Lt => compare(Op::Lt),
        BinOp::Le => compare(Op::Le),
        BinOp::Gt => compare(Op::Gt),
        BinOp::Ge => compare(Op::Ge),
    }
}

fn number(value: Term) -> Term {
    if value.sort() == Ty::bool() { value.ite(Term::int(1), Term::int(0)).fold() } else { value }
}

fn wrapped(value: Term, ty: Ty) -> Term {
    ty.as_int().map_or(value, |int| Term::folded(Op::Wrap(int), &[value]))
}

fn complement(value: Term, ty: Ty) -> Term {
    match ty.as_int() {
        _ if ty == Ty::bool() => negation(value),
        Some(int) if !int.signed => Term::int(int.max()).minus(value).fold(),
        _ => Term::int(-1).minus(value).fold(),
    }
}

/// A cast that loses no value of its operand's type keeps the number.
fn cast(value: Term, from: Ty, to: Ty) -> Term {
    let keeps = match (from.kind(), to.as_int()) {
        (TyKind::Bool, _) | (_, None) => true,
        (TyKind::Int(from), Some(to)) => to.contains(&from.min()) && to.contains(&from.max()),
        (TyKind::Char, Some(to)) => to.contains(&u32::from(char::MAX).into()),
        _ => false,
    };
    if keeps { number(value) } else { wrapped(value, to) }
}
