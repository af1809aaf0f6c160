//! Expressions that compute a value from their operands.

use num_bigint::BigInt;
use rustydl_logic::{BinOp, Field, Flags, Op, Rust, Term, Ty, TyKind};

use super::constants::is_constant;
use super::{Lowered, Lowering, sequence};
use crate::thir::{ExprId, ExprKind, UnaryOp};
use crate::types::{Head, Type};

impl Lowering<'_> {
    /// A program that computes the expression and has its type, even if it diverges.
    pub fn value(&mut self, id: ExprId) -> Lowered<Term> {
        let term = self.branch(id)?;
        if term.ty() != Ty::never() {
            return Ok(term);
        }
        let ty = self.ty(self.body[id].ty)?;
        Ok(if ty == Ty::never() { term } else { Term::rust(Rust::Coerce(ty), &[term]) })
    }

    pub fn values(&mut self, ids: &[ExprId]) -> Lowered<Vec<Term>> {
        ids.iter().map(|id| self.value(*id)).collect()
    }

    /// Like `value`, but a program that diverges may keep the type `!`.
    pub fn branch(&mut self, id: ExprId) -> Lowered<Term> {
        // The call behind `v[i]` has the span of the brackets alone, and its user that of the whole.
        let is_index = self
            .called(id)
            .is_some_and(|(def, _)| def.parent_path().starts_with("core::ops::index::"));
        let span = self.body[id].span.as_ref();
        let is_brackets =
            is_index && self.locate(span).is_some_and(|span| span.text().starts_with('['));
        self.at(span.filter(|_| !is_brackets), |this| this.expression(id))
    }

    fn expression(&mut self, id: ExprId) -> Lowered<Term> {
        if let Some(specified) = self.specified(id) {
            return specified;
        }
        let expr = &self.body[id];
        match &expr.kind {
            ExprKind::Unknown(what) => return self.unsupported(what),
            ExprKind::Block(block) if block.is_unsafe && !self.is_format_arguments(id) => {
                return self.unsupported("an `unsafe` block");
            }
            _ => {}
        }
        let ty = self.owned_ty(expr.ty)?;
        if self.is_format_arguments(id) {
            return self.format_arguments(id);
        }
        match &expr.kind {
            kind if kind.is_place() => self.place_here(id).map(|place| place.short),
            ExprKind::Use(inner) if let Some(cast) = self.cast_literal(*inner, ty) => Ok(cast),
            ExprKind::Use(inner) | ExprKind::NeverToAny(inner) => self.branch(*inner),
            ExprKind::Call { callee, args, .. } => self.call(*callee, args, ty),
            ExprKind::Borrow { mutable, place } => {
                self.place(*place).map(|place| self.borrow(*mutable, place))
            }
            ExprKind::Binary(op, left, right) => {
                if *op == BinOp::Shl {
                    self.check_shift(*right, ty)?;
                }
                self.operation(Rust::Binary(*op), &[*left, *right])
            }
            ExprKind::And(left, right) => self.operation(Rust::And, &[*left, *right]),
            ExprKind::Or(left, right) => self.operation(Rust::Or, &[*left, *right]),
            ExprKind::Unary(UnaryOp::Not, operand) => self.operation(Rust::Not, &[*operand]),
            ExprKind::Unary(UnaryOp::Neg, operand) => self.operation(Rust::Neg, &[*operand]),
            ExprKind::Tuple(fields) => self.operation(Rust::Tuple, fields),
            ExprKind::Assign(place, value) => self.assignment(None, *place, *value),
            ExprKind::AssignOp(op, place, value) => self.assignment(Some(*op), *place, *value),
            ExprKind::Block(block) => self.block(block, ty),
            ExprKind::If { condition, then, otherwise } => {
                self.conditional(*condition, *then, *otherwise)
            }
            ExprKind::Let { value, pattern } => self.matching(Rust::Test, pattern, *value),
            ExprKind::Match { scrutinee, arms, source } => {
                self.match_expression(*scrutinee, arms, *source)
            }
            ExprKind::Break { .. } | ExprKind::Continue(_) | ExprKind::Return(_) => {
                self.jump(&expr.kind)
            }
            _ => self.data(id, ty),
        }
    }

    /// Kept apart from `expression`, whose stack frame is paid for at every level of nesting.
    fn data(&mut self, id: ExprId, ty: Ty) -> Lowered<Term> {
        let expr = &self.body[id];
        match (&expr.kind, ty.kind()) {
            (ExprKind::Literal(literal), _) => self.literal(id, literal, ty),
            (ExprKind::ZeroSized, TyKind::Adt(adt)) => {
                // Whoever gets a function as a value may call it, also behind a contract.
                if let (Head::FnItem(def), generics) = self.resolved(expr.ty).parts()
                    && let Ok(target) = self.resolver().target(def, generics, &self.def)
                {
                    self.check_can_run(&target, &format!("`{}`", def.name()))?;
                }
                Ok(self.node(Rust::Construct(*adt, 0), &[]))
            }
            (ExprKind::ConstParam(param), _) => {
                let argument = self.resolved(*param);
                self.here(argument.inside())?;
                Ok(self.lowerer.constant_argument(&argument, ty).as_program(ty))
            }
            (ExprKind::Const { def, args }, _) => {
                let args: Vec<Type> = args.iter().map(|arg| self.resolved(*arg)).collect();
                // Nothing verifies a constant, so what a snapshot in it holds need not be of its type.
                let written = self.resolved(self.body[id].ty);
                if self.lowerer.has_snapshot(&written) {
                    return self.unsupported("a constant that holds a snapshot");
                }
                self.constant(def, &args, ty)
            }
            (ExprKind::ConstBlock(def), _) => self.constant(def, &self.scope.args.clone(), ty),
            (ExprKind::Static(def), TyKind::Shared(target)) => {
                self.constant(def, &[], *target).map(|value| self.borrow(false, value))
            }
            (ExprKind::Cast(operand), _) => self.cast(*operand, ty),
            (ExprKind::Unsize(operand), _) => match self.value(*operand)? {
                operand if operand.sort() == ty.sort() => {
                    Ok(self.node(Rust::Coerce(ty), &[operand]))
                }
                _ => self.unsupported(format!("a coercion to `{ty}`")),
            },
            (ExprKind::Array(elements), TyKind::Array(element, _)) => {
                self.operation(Rust::Array(*element), elements)
            }
            // rustc does not evaluate the constant of `[C; 0]`.
            (ExprKind::Repeat(element), TyKind::Array(of, length))
                if *length == Term::int(0) && is_constant(self.body, *element) =>
            {
                Ok(self.node(Rust::Array(*of), &[]))
            }
            (ExprKind::Repeat(element), TyKind::Array(_, length)) => {
                let element = self.value(*element)?;
                Ok(self.node(Rust::Repeat, &[element, length.as_program(self.lowerer.usize())]))
            }
            (ExprKind::Closure { captures }, TyKind::Adt(adt)) => {
                self.operation(Rust::Construct(*adt, 0), captures)
            }
            (ExprKind::Adt { variant, fields, base }, _) => {
                self.construction(ty, *variant as u32, fields, *base)
            }
            _ => self.unsupported(format!("this expression of the type `{ty}`")),
        }
    }

    fn operation(&mut self, construct: Rust, operands: &[ExprId]) -> Lowered<Term> {
        let operands = self.values(operands)?;
        Ok(self.node(construct, &operands))
    }

    fn assignment(&mut self, op: Option<BinOp>, place: ExprId, value: ExprId) -> Lowered<Term> {
        let operands = [self.place(place)?, self.value(value)?];
        Ok(self.node(op.map_or(Rust::Assign, Rust::AssignOp), &operands))
    }

    fn cast(&mut self, operand: ExprId, ty: Ty) -> Lowered<Term> {
        let (source, operand) = (self.resolved(self.body[operand].ty), self.value(operand)?);
        match (source.head(), ty.kind()) {
            _ if operand.ty() == ty => Ok(operand),
            (Head::Int(_) | Head::Bool | Head::Char, TyKind::Int(_) | TyKind::Char) => {
                Ok(self.node(Rust::Cast, &[operand, Term::rust(Rust::Type(ty), &[])]))
            }
            (Head::Adt(_), _) => self.discriminant(operand, &source, ty),
            _ => self.unsupported(format!("a cast from `{source}` to `{ty}`")),
        }
    }

    /// The discriminant of an enum's value, converted to `ty` as by `as`.
    pub(super) fn discriminant(&mut self, value: Term, of: &Type, ty: Ty) -> Lowered<Term> {
        let (Head::Adt(adt), Some(int)) = (of.head(), ty.as_int()) else {
            return self.unsupported(format!("the discriminant of `{of}`"));
        };
        let discriminants = self.here(self.resolver().discriminants(adt))?;
        let operand = Term::new(Op::Bound(0, value.sort()), &[]);
        let wrapped =
            |value: &BigInt| Term::int(((value - int.min()) & (int.max() - int.min())) + int.min());
        let mut cases = discriminants.iter().map(wrapped).enumerate().rev();
        let last = cases.next().map_or(Term::int(0), |(_, last)| last);
        let choice = cases.fold(last, |rest, (variant, value)| {
            operand.is_variant(variant as u32).ite(value, rest)
        });
        Ok(self.node(Rust::Primitive(ty), &[choice, value]))
    }

    fn construction(
        &mut self,
        ty: Ty,
        variant: u32,
        written: &[(usize, ExprId)],
        base: Option<ExprId>,
    ) -> Lowered<Term> {
        let (TyKind::Adt(adt), Some(declared)) = (ty.kind(), ty.fields(variant)) else {
            // The kind of a failed assertion, which like all that is only printed is `()`.
            return if ty == Ty::unit() {
                Ok(Term::empty_block())
            } else {
                self.unsupported(format!("building a `{ty}`"))
            };
        };
        let values =
            written.iter().map(|(_, value)| self.value(*value)).collect::<Lowered<Vec<Term>>>()?;
        let base = base.map(|base| self.place(base)).transpose()?;
        let in_order = base.is_none() && written.is_sorted_by_key(|(index, _)| index);
        let order_matters =
            !in_order && values.iter().chain(&base).any(|value| value.has(Flags::NOT_SIMPLE));
        let mut statements = Vec::new();
        let mut settle =
            |value: Term| if order_matters { self.store(value, &mut statements) } else { value };
        let values: Vec<Term> = values.into_iter().map(&mut settle).collect();
        let base = base.map(settle);
        let field = |index: usize| match written.iter().position(|(other, _)| *other == index) {
            Some(position) => Some(values[position]),
            None => Some(self.node(Rust::Field(Field { variant, index: index as u32 }), &[base?])),
        };
        match (0..declared.len()).map(field).collect::<Option<Vec<Term>>>() {
            Some(fields) if written.iter().all(|(index, _)| *index < fields.len()) => {
                Ok(sequence(&statements, self.node(Rust::Construct(*adt, variant), &fields)))
            }
            _ => self.unsupported(format!("building a `{ty}`, whose model has other fields")),
        }
    }
}
