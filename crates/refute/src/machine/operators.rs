//! Operators on integers: those of the logic, and those of Rust with the checks of a debug build.

use num_bigint::BigInt;
use num_traits::{Euclid, Signed, ToPrimitive, Zero};
use rustydl_logic::{BinOp, Claim, ClaimKind, IntTy, Op, Term, Ty};

use super::{Machine, Outcome, Stop};
use crate::interval::Interval;
use crate::value::Value;

/// Larger products and powers are unknown, so that a run cannot fill the memory.
const MAX_BITS: u64 = 8192;

pub(super) fn fits(int: IntTy, number: &BigInt) -> bool {
    let magnitude = u64::from(int.bits - u8::from(int.signed));
    match (number.is_negative(), int.signed) {
        (false, _) => number.bits() <= magnitude,
        (true, false) => false,
        (true, true) => (!number).bits() <= magnitude,
    }
}

pub(super) fn wrapped(int: IntTy, value: Value) -> Value {
    match &value {
        Value::Int(number) if fits(int, number) => value,
        Value::Int(number) => {
            let modulus = BigInt::from(1) << int.bits;
            let low_bits = number.rem_euclid(&modulus);
            Value::Int(if fits(int, &low_bits) { low_bits } else { low_bits - modulus })
        }
        _ if Interval::of(&value).within(&Interval::of_type(int)) == Some(true) => value,
        _ => Interval::of_type(int).into_value(),
    }
}

/// Also on `bool`, where `false` is less.
pub(super) fn less(left: &Value, right: &Value) -> Option<bool> {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Some(left < right),
        (Value::Bool(left), Value::Bool(right)) => Some(left < right),
        _ => Interval::of(left).less(&Interval::of(right)),
    }
}

pub(super) fn ordered(op: Op, left: &Value, right: &Value) -> Value {
    Value::truth(match op {
        Op::Lt => less(left, right),
        Op::Gt => less(right, left),
        Op::Le => less(right, left).map(|greater| !greater),
        _ => less(left, right).map(|less| !less),
    })
}

impl Machine<'_> {
    pub(super) fn arithmetic(&self, op: Op, left: Value, right: Value) -> Value {
        let (Value::Int(a), Value::Int(b)) = (&left, &right) else {
            return Interval::of(&left).combine(op, &Interval::of(&right)).into_value();
        };
        let is_division = matches!(op, Op::Div | Op::Mod | Op::RustDiv | Op::RustRem);
        if is_division && b.is_zero() || op == Op::Pow && b.is_negative() {
            return self.unspecified(op, &[left, right], Ty::integer());
        }
        Value::Int(match op {
            Op::Add => a + b,
            Op::Sub => a - b,
            Op::Mul if a.bits() + b.bits() <= MAX_BITS => a * b,
            Op::Div => a.div_euclid(b),
            Op::Mod => a.rem_euclid(b),
            Op::RustDiv => a / b,
            Op::RustRem => a % b,
            Op::Pow => match b.to_u32() {
                Some(power) if a.bits() <= 1 || a.bits() * u64::from(power) <= MAX_BITS => {
                    a.pow(power)
                }
                _ => return Value::Unknown,
            },
            Op::BitAnd => a & b,
            Op::BitOr => a | b,
            Op::BitXor => a ^ b,
            _ => return Value::Unknown,
        })
    }

    pub(super) fn panic(&mut self, kind: ClaimKind, template: &str, node: Term) -> Stop {
        if kind == ClaimKind::Overflow && self.options.ignore_overflow {
            return Stop::Undecided("an overflow that is to be ignored");
        }
        self.witnesses.clear();
        Stop::Panic(Box::new(self.failure(Claim::new(kind, template, node.span()))))
    }

    /// The value, unless it overflows the type.
    pub(super) fn checked(&mut self, value: Value, ty: Ty, node: Term) -> Outcome {
        match (ty.as_int(), &value) {
            (None, _) => Ok(value),
            (Some(int), Value::Int(number)) if fits(int, number) => Ok(value),
            (_, Value::Int(_)) => Err(self.panic(ClaimKind::Overflow, "`{}` can overflow", node)),
            _ => Err(Stop::Undecided("arithmetic on an unknown number")),
        }
    }

    /// A binary operator of Rust, whose left operand has the type `ty`.
    pub(super) fn binary(&mut self, op: BinOp, ty: Ty, [a, b]: [Value; 2], node: Term) -> Outcome {
        let logical = match (op, &a, &b) {
            (BinOp::Eq, ..) => return Ok(Value::truth(self.equal(&a, &b, ty))),
            (BinOp::Ne, ..) => return Ok(Value::truth(self.equal(&a, &b, ty).map(|same| !same))),
            (BinOp::Lt, ..) => return Ok(ordered(Op::Lt, &a, &b)),
            (BinOp::Le, ..) => return Ok(ordered(Op::Le, &a, &b)),
            (BinOp::Gt, ..) => return Ok(ordered(Op::Gt, &a, &b)),
            (BinOp::Ge, ..) => return Ok(ordered(Op::Ge, &a, &b)),
            (BinOp::BitAnd, Value::Bool(a), Value::Bool(b)) => return Ok(Value::Bool(a & b)),
            (BinOp::BitOr, Value::Bool(a), Value::Bool(b)) => return Ok(Value::Bool(a | b)),
            (BinOp::BitXor, Value::Bool(a), Value::Bool(b)) => return Ok(Value::Bool(a ^ b)),
            _ if a.as_int().is_none() || b.as_int().is_none() => {
                return Err(Stop::Undecided("arithmetic on an unknown number"));
            }
            (BinOp::Shl | BinOp::Shr, Value::Int(a), Value::Int(b)) => {
                return self.shift(op, ty, [a, b], node);
            }
            (BinOp::Div | BinOp::Rem, _, Value::Int(b)) if b.is_zero() => {
                return Err(self.panic(ClaimKind::Division, "`{}` can divide by zero", node));
            }
            (BinOp::Rem, ..) => {
                let quotient = self.arithmetic(Op::RustDiv, a.clone(), b.clone());
                self.checked(quotient, ty, node)?;
                Op::RustRem
            }
            (BinOp::Div, ..) => Op::RustDiv,
            (BinOp::Add, ..) => Op::Add,
            (BinOp::Sub, ..) => Op::Sub,
            (BinOp::Mul, ..) => Op::Mul,
            (BinOp::BitAnd, ..) => Op::BitAnd,
            (BinOp::BitOr, ..) => Op::BitOr,
            (BinOp::BitXor | BinOp::Shl | BinOp::Shr, ..) => Op::BitXor,
        };
        let result = self.arithmetic(logical, a, b);
        self.checked(result, ty, node)
    }

    fn shift(&mut self, op: BinOp, ty: Ty, [number, by]: [&BigInt; 2], node: Term) -> Outcome {
        let int = ty.as_int().ok_or(Stop::Undecided("a shift of an unbounded integer"))?;
        match by.to_u8().filter(|&by| by < int.bits) {
            Some(by) if op == BinOp::Shl => Ok(wrapped(int, Value::Int(number << by))),
            Some(by) => Ok(Value::Int(number >> by)),
            None => Err(self.panic(
                ClaimKind::Overflow,
                "`{}` can shift by the width of the type or more",
                node,
            )),
        }
    }
}
