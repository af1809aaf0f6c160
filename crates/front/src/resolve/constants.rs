//! Evaluates the integer constants that types and discriminants need.

use num_bigint::BigInt;

use super::{Instance, Resolver, Target, bounded};
use crate::items::ItemKind;
use crate::thir::{BinOp, Body, ExprId, ExprKind, Literal, UnaryOp};
use crate::types::{DefId, Head, Integer, Type};

const TOO_COMPLEX: &str = "a constant in a type or discriminant that is not plain arithmetic";

impl Resolver {
    /// The value of a constant of an integer type, `char` or `bool`.
    pub fn constant(&self, def: &DefId, args: &[Type]) -> Result<BigInt, String> {
        self.constants.get(&Instance::new(def, args), || {
            bounded(|| {
                let Target::Body(instance) = self.target(def, args, def)? else {
                    return Err(format!("the constant `{def}` of a generic parameter"));
                };
                let body = self.crates.body(&instance.def)?;
                self.evaluate(body, body.value, &self.scope_of(&instance))
            })
        })
    }

    pub fn discriminants(&self, adt: &DefId) -> Result<Vec<BigInt>, String> {
        let ItemKind::Adt { variants, .. } = &self.crates.item(adt)?.kind else {
            return Ok(Vec::new());
        };
        let mut values: Vec<BigInt> = Vec::new();
        for variant in variants {
            values.push(match &variant.discriminant {
                Some(def) => self.constant(def, &[])?,
                None => values.last().map_or(BigInt::ZERO, |previous| previous + 1),
            });
        }
        Ok(values)
    }

    pub fn width(&self, integer: Integer) -> u32 {
        integer.bits.unwrap_or(self.crates.pointer_bits)
    }

    /// The value of the type that has the same low bits as `value`.
    pub fn wrap(&self, value: BigInt, ty: &Type) -> BigInt {
        let Head::Int(integer) = ty.head() else { return value };
        let modulus = BigInt::from(1) << self.width(*integer);
        let low = value & (&modulus - 1);
        if integer.signed && &low * 2 >= modulus { low - modulus } else { low }
    }

    fn evaluate(&self, body: &Body, id: ExprId, scope: &Instance) -> Result<BigInt, String> {
        let ty = self.ty(&body.types[body[id].ty.0], scope);
        if !matches!(ty.head(), Head::Int(_) | Head::Bool | Head::Char) {
            return Err(TOO_COMPLEX.to_owned());
        }
        let operand = |id: &ExprId| bounded(|| self.evaluate(body, *id, scope));
        let value = match &body[id].kind {
            ExprKind::Literal(Literal::Bool(value)) => BigInt::from(*value),
            ExprKind::Literal(Literal::Number { magnitude, negative: false }) => {
                BigInt::from(*magnitude)
            }
            ExprKind::Literal(Literal::Number { magnitude, negative: true }) => {
                -BigInt::from(*magnitude)
            }
            ExprKind::Const { def, args } => {
                let args: Vec<Type> =
                    args.iter().map(|arg| self.ty(&body.types[arg.0], scope)).collect();
                self.constant(def, &args)?
            }
            ExprKind::ConstParam(param)
                if let Head::Value(value) = self.ty(&body.types[param.0], scope).head() =>
            {
                value.clone()
            }
            ExprKind::Use(inner) | ExprKind::Cast(inner) => operand(inner)?,
            ExprKind::Block(block)
                if let Some(value) = &block.value
                    && block
                        .stmts
                        .iter()
                        .all(|stmt| super::modelled_path(body, stmt).is_some()) =>
            {
                operand(value)?
            }
            ExprKind::If { condition, then, otherwise: Some(otherwise) } => {
                operand(if operand(condition)? == BigInt::ZERO { otherwise } else { then })?
            }
            ExprKind::Unary(UnaryOp::Neg, inner) => -operand(inner)?,
            ExprKind::Unary(UnaryOp::Not, inner) if *ty.head() == Head::Bool => 1 - operand(inner)?,
            ExprKind::Unary(UnaryOp::Not, inner) => !operand(inner)?,
            ExprKind::Binary(op, left, right) => {
                binary(*op, operand(left)?, operand(right)?).ok_or(TOO_COMPLEX)?
            }
            _ => return Err(TOO_COMPLEX.to_owned()),
        };
        // A constant that is generic or never used has not been checked by rustc.
        let wraps = matches!(
            body[id].kind,
            ExprKind::Literal(_)
                | ExprKind::Cast(_)
                | ExprKind::Unary(UnaryOp::Not, _)
                | ExprKind::Binary(BinOp::Shl, ..)
        );
        let wrapped = self.wrap(value.clone(), &ty);
        if wraps || wrapped == value {
            Ok(wrapped)
        } else {
            Err("a constant that overflows".to_owned())
        }
    }
}

fn binary(op: BinOp, left: BigInt, right: BigInt) -> Option<BigInt> {
    let distance = || u8::try_from(&right).ok().filter(|&distance| distance < 128);
    Some(match op {
        BinOp::Add => left + right,
        BinOp::Sub => left - right,
        BinOp::Mul => left * right,
        BinOp::Div | BinOp::Rem if right == BigInt::ZERO => return None,
        BinOp::Div => left / right,
        BinOp::Rem => left % right,
        BinOp::BitAnd => left & right,
        BinOp::BitOr => left | right,
        BinOp::BitXor => left ^ right,
        BinOp::Shl => left << distance()?,
        BinOp::Shr => left >> distance()?,
        BinOp::Eq => (left == right).into(),
        BinOp::Ne => (left != right).into(),
        BinOp::Lt => (left < right).into(),
        BinOp::Le => (left <= right).into(),
        BinOp::Gt => (left > right).into(),
        BinOp::Ge => (left >= right).into(),
    })
}
