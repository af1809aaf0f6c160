//! Evaluates the integer constants that types and discriminants need.

use std::cell::Cell;

use num_bigint::BigInt;

use super::{Instance, Resolver, Target, bounded};
use crate::items::ItemKind;
use crate::thir::{
    BinOp, BindingMode, Block, Body, ExprId, ExprKind, Literal, Local, Pat, PatKind, Stmt, TypeId,
    UnaryOp,
};
use crate::types::{DefId, Head, Integer, Type};

const MAX_STEPS: u32 = 10_000;
const TOO_COMPLEX: &str = "a constant in a type or discriminant that is not plain arithmetic";

impl Resolver {
    /// The value of a constant of an integer type, `char` or `bool`.
    pub fn constant(&self, def: &DefId, args: &[Type]) -> Result<BigInt, String> {
        self.constants.get(&Instance::new(def, args), || {
            bounded(|| self.run(def, args, Vec::new(), &Cell::new(MAX_STEPS)))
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

    /// The value of a constant, or of a call.
    fn run(
        &self,
        def: &DefId,
        generics: &[Type],
        args: Vec<BigInt>,
        steps: &Cell<u32>,
    ) -> Result<BigInt, String> {
        if let (true, [Head::Int(integer)]) =
            (def.is_intrinsic(), &generics.iter().map(Type::head).collect::<Vec<_>>()[..])
        {
            let (width, one) = (self.width(*integer), BigInt::from(1));
            let above = one << (width - u32::from(integer.signed));
            match def.name() {
                "width" => return Ok(width.into()),
                "greatest" => return Ok(above - 1),
                "least" => return Ok(self.wrap(above, &generics[0])),
                _ => {}
            }
        }
        let Target::Body(instance) = self.target(def, generics, def)? else {
            return Err(TOO_COMPLEX.to_owned());
        };
        let (body, scope) = (self.crates.body(&instance.def)?, self.scope_of(&instance));
        let mut frame = Frame { resolver: self, body, scope, locals: Vec::new(), steps };
        for (param, value) in body.params.iter().zip(args) {
            frame.bind(param.pattern.as_ref().ok_or(TOO_COMPLEX)?, value)?;
        }
        frame.value(body.value)
    }
}

struct Frame<'r> {
    resolver: &'r Resolver,
    body: &'r Body,
    scope: Instance,
    locals: Vec<(Local, BigInt)>,
    steps: &'r Cell<u32>,
}

impl Frame<'_> {
    fn ty(&self, id: TypeId) -> Type {
        self.resolver.ty(&self.body.types[id.0], &self.scope)
    }

    fn bind(&mut self, pattern: &Pat, value: BigInt) -> Result<(), String> {
        let PatKind::Binding { local, mode: BindingMode::Value, inner: None, .. } = pattern.kind
        else {
            return Err(TOO_COMPLEX.to_owned());
        };
        self.locals.push((local, value));
        Ok(())
    }

    fn value(&mut self, id: ExprId) -> Result<BigInt, String> {
        self.steps.set(self.steps.get().checked_sub(1).ok_or(TOO_COMPLEX)?);
        let ty = self.ty(self.body[id].ty);
        if !matches!(ty.head(), Head::Int(_) | Head::Bool | Head::Char) {
            return Err(TOO_COMPLEX.to_owned());
        }
        let value = bounded(|| self.unbounded_value(id, &ty))?;
        // A constant that is generic or never used has not been checked by rustc.
        let wraps = matches!(
            self.body[id].kind,
            ExprKind::Literal(_)
                | ExprKind::Cast(_)
                | ExprKind::Unary(UnaryOp::Not, _)
                | ExprKind::Binary(BinOp::Shl, ..)
        );
        let wrapped = self.resolver.wrap(value.clone(), &ty);
        if wraps || wrapped == value {
            Ok(wrapped)
        } else {
            Err("a constant that overflows".to_owned())
        }
    }

    fn unbounded_value(&mut self, id: ExprId, ty: &Type) -> Result<BigInt, String> {
        let body = self.body;
        Ok(match &body[id].kind {
            ExprKind::Literal(Literal::Bool(value)) => BigInt::from(*value),
            ExprKind::Literal(Literal::Number { magnitude, negative: false }) => {
                BigInt::from(*magnitude)
            }
            ExprKind::Literal(Literal::Number { magnitude, negative: true }) => {
                -BigInt::from(*magnitude)
            }
            ExprKind::Var(local)
                if let Some((_, value)) = self.locals.iter().rfind(|(other, _)| other == local) =>
            {
                value.clone()
            }
            ExprKind::Const { def, args } => self
                .resolver
                .constant(def, &args.iter().map(|arg| self.ty(*arg)).collect::<Vec<_>>())?,
            ExprKind::ConstParam(param) if let Head::Value(value) = self.ty(*param).head() => {
                value.clone()
            }
            ExprKind::Call { callee, args }
                if let ExprKind::ZeroSized = body[*callee].kind
                    && let (Head::FnItem(def), generics) = self.ty(body[*callee].ty).parts() =>
            {
                let args = args.iter().map(|arg| self.value(*arg)).collect::<Result<_, _>>()?;
                self.resolver.run(def, generics, args, self.steps)?
            }
            ExprKind::Use(inner) | ExprKind::Cast(inner) => self.value(*inner)?,
            ExprKind::Block(Block { stmts, value: Some(value), is_unsafe: false, .. }) => {
                let is_model = self.scope.def.is_model();
                let runs = |stmt: &&Stmt| !is_model || super::modelled_path(body, stmt).is_none();
                for stmt in stmts.iter().filter(runs) {
                    let Stmt::Let { pattern, value: Some(value), .. } = stmt else {
                        return Err(TOO_COMPLEX.to_owned());
                    };
                    let value = self.value(*value)?;
                    self.bind(pattern, value)?;
                }
                self.value(*value)?
            }
            ExprKind::If { condition, then, otherwise: Some(otherwise) } => {
                let is_false = self.value(*condition)? == BigInt::ZERO;
                self.value(if is_false { *otherwise } else { *then })?
            }
            ExprKind::Unary(UnaryOp::Neg, inner) => -self.value(*inner)?,
            ExprKind::Unary(UnaryOp::Not, inner) if *ty.head() == Head::Bool => {
                1 - self.value(*inner)?
            }
            ExprKind::Unary(UnaryOp::Not, inner) => !self.value(*inner)?,
            ExprKind::Binary(op, left, right) => {
                binary(*op, self.value(*left)?, self.value(*right)?).ok_or(TOO_COMPLEX)?
            }
            _ => return Err(TOO_COMPLEX.to_owned()),
        })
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
