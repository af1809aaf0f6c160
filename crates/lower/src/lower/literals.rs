//! Literals. One that its type cannot hold wraps in code that runs, as rustc compiles it. In a
//! specification it keeps its value, and in ghost code it is refused unless it becomes an `Int`.

use num_bigint::BigInt;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use rustydl_logic::{BindingMode, Name, Op, Pattern, Term, Ty};

use super::types::scalar;
use super::{Lowered, Lowering};
use crate::spec::Mode;
use crate::thir::{Body, ExprId, ExprKind, Literal, Pat};
use crate::types::{CONTRACTS, DefId, Head, Type};

fn written_number(body: &Body, id: ExprId) -> Option<BigInt> {
    let ExprKind::Literal(Literal::Number { magnitude, negative }) = body[id].kind else {
        return None;
    };
    Some(if negative { -BigInt::from(magnitude) } else { BigInt::from(magnitude) })
}

fn fits(number: &BigInt, ty: Ty) -> bool {
    ty.as_int().is_none_or(|int| int.contains(number))
}

impl Lowering<'_> {
    pub(super) fn literal(&mut self, id: ExprId, literal: &Literal, ty: Ty) -> Lowered<Term> {
        let value = match literal {
            Literal::Bool(value) => Term::bool(*value),
            Literal::Number { .. } => return self.number_literal(id, ty),
            Literal::Str(text) => Term::new(Op::Text(Name::new(text)), &[]).ref_shared(),
            Literal::Bytes(bytes) => {
                let bytes: Vec<Term> = bytes.iter().map(|byte| Term::int(*byte)).collect();
                Term::new(Op::Sequence(Ty::integer()), &bytes).ref_shared()
            }
        };
        Ok(value.as_program(ty))
    }

    fn number_literal(&mut self, id: ExprId, ty: Ty) -> Lowered<Term> {
        let number = written_number(self.body, id).unwrap_or_default();
        match self.written_as() {
            Mode::Formula if !fits(&number, ty) => Ok(self.checked_value(Term::int(number), ty)),
            Mode::Ghost if !fits(&number, ty) => self.out_of_range(&number, ty),
            _ => Ok(self.wrapped(number, id, ty)),
        }
    }

    fn wrapped(&mut self, number: BigInt, id: ExprId, ty: Ty) -> Term {
        let resolved = self.resolved(self.body[id].ty);
        scalar(self.resolver().wrap(number, &resolved), ty).as_program(ty)
    }

    fn out_of_range<T>(&self, number: &BigInt, ty: Ty) -> Lowered<T> {
        self.unsupported(format!("the literal `{number}`, which does not fit its type `{ty}`"))
    }

    /// `300 as u8`, where rustc gives the literal the target's type and leaves out the cast.
    pub(super) fn cast_literal(&mut self, operand: ExprId, ty: Ty) -> Option<Term> {
        let number = written_number(self.body, operand).filter(|number| !fits(number, ty))?;
        Some(self.wrapped(number, operand, ty))
    }

    /// The arguments of a call. Where any integer type will do, a literal needs none.
    pub(super) fn arguments(
        &mut self,
        def: &DefId,
        generics: &[Type],
        args: &[ExprId],
    ) -> Lowered<Vec<Term>> {
        if self.written_as() != Mode::Program
            && generics.iter().any(|ty| ty.contains(|head| matches!(head, Head::Value(_))))
        {
            self.check_constant_arguments()?;
        }
        let on_int = matches!(generics.first().map(Type::head), Some(Head::Adt(adt)) if adt.root() == CONTRACTS && adt.name() == "Int");
        let is_operator = def.parent_path().starts_with("core::ops::arith::")
            || def.is_std() && matches!(def.name(), "eq" | "ne" | "lt" | "le" | "gt" | "ge");
        let takes_any = on_int && is_operator || def.root() == CONTRACTS && def.name() == "int";
        let argument = |&id: &ExprId| {
            let unbounded = if takes_any { self.unbounded_literal(id) } else { None };
            unbounded.map_or_else(|| self.value(id), Ok)
        };
        args.iter().map(argument).collect()
    }

    /// A literal that does not fit its type, or a reference to one, as an `Int`.
    fn unbounded_literal(&mut self, id: ExprId) -> Option<Term> {
        if let ExprKind::Borrow { mutable: false, place } = self.body[id].kind {
            return self.unbounded_literal(place).map(|number| self.borrow(false, number));
        }
        let number = written_number(self.body, id)?;
        let ty = self.ty(self.body[id].ty).ok()?;
        (!fits(&number, ty)).then(|| Term::int(number).as_program(Ty::integer()))
    }

    /// `1 << 32` at the type `i32` has no value in Rust, and is no `0` in a specification.
    pub(super) fn check_shift(&self, distance: ExprId, ty: Ty) -> Lowered<()> {
        match (written_number(self.body, distance), ty.as_int()) {
            (Some(distance), Some(int))
                if self.written_as() == Mode::Formula && distance >= int.bits.into() =>
            {
                self.unsupported(format!("a shift by {distance} bits at the type `{ty}`"))
            }
            _ => Ok(()),
        }
    }

    /// Fails if a constant that only specifications have holds a literal that rustc wraps.
    pub(super) fn check_constant_literals(&self, def: &DefId) -> Lowered<()> {
        let is_inline = def.name().starts_with('{') && self.written_as() != Mode::Program;
        let side_file = self.lowerer.spec.side_file.get();
        let is_added = |side| self.lowerer.span_of(def).is_some_and(|span| span.source == side);
        if !is_inline && !side_file.copied().is_some_and(is_added) {
            return Ok(());
        }
        let body = self.here(self.lowerer.crates().body(def))?;
        for (index, expr) in body.exprs.iter().enumerate() {
            let is_cast = || {
                body.exprs.iter().any(
                    |user| matches!(user.kind, ExprKind::Use(ExprId(operand)) if operand == index),
                )
            };
            if let Some(number) = written_number(body, ExprId(index))
                && let Ok(ty) =
                    self.lowerer.ty(&self.resolver().ty(&body.types[expr.ty.0], &self.scope))
                && !fits(&number, ty)
                && !is_cast()
            {
                return self.out_of_range(&number, ty);
            }
        }
        Ok(())
    }

    /// The same for the `300` of `f::<300>()`, which is a constant inside the current expression.
    fn check_constant_arguments(&self) -> Lowered<()> {
        let crates = self.lowerer.crates();
        let numbered = (0..).map(|number| crates.bodies_named(&format!("{{constant#{number}}}")));
        let constants = numbered.take_while(|namesakes| !namesakes.is_empty()).flatten();
        let is_here = |def: &&DefId| {
            let span =
                crates.body(def).ok().and_then(|body| self.locate(body[body.value].span.as_ref()));
            span.zip(self.span())
                .is_some_and(|(inner, outer)| outer.start <= inner.start && inner.end <= outer.end)
        };
        constants
            .filter(|def| def.parent_path() == self.def.path())
            .filter(is_here)
            .try_for_each(|def| self.check_constant_literals(def))
    }

    /// The value of a constant pattern, or one end of a range, whose bits rustc has printed.
    pub(super) fn pattern_number(
        &mut self,
        bits: u128,
        pattern: &Pat,
        end: End,
    ) -> Lowered<BigInt> {
        let (resolved, ty) = (self.resolved(pattern.ty), self.ty(pattern.ty)?);
        let compiled = self.resolver().wrap(bits.into(), &resolved);
        let is_ours = self.def.is_model() || self.def.root() == CONTRACTS;
        if self.written_as() == Mode::Program || ty.as_int().is_none() || is_ours {
            return Ok(compiled);
        }
        // rustc has already cut the literal to its type, so only the source has its value.
        let span =
            pattern.span.as_ref().and_then(|span| self.lowerer.in_source(&self.scope.def, span));
        match span.and_then(|span| operand(span.text(), end)) {
            Some(Operand::Constant) => Ok(compiled),
            Some(Operand::Number(number))
                if self.resolver().wrap(number.clone(), &resolved) == compiled =>
            {
                match fits(&number, ty) || self.spec.mode == Mode::Formula {
                    true => Ok(number),
                    false => self.out_of_range(&number, ty),
                }
            }
            _ => self.unsupported(
                "a number in a pattern that a macro puts together, in a specification",
            ),
        }
    }

    /// A range pattern. In a specification a number can leave its type, so an end that is left out
    /// is the matched value itself.
    pub(super) fn range_pattern(&mut self, ends: [Option<BigInt>; 2], ty: Ty) -> Term {
        let is_open = ends.contains(&None) && ty.as_int().is_some();
        let matched = (is_open && self.spec.mode == Mode::Formula)
            .then(|| Term::var(self.fresh("matched", ty)));
        let limits = ty
            .as_int()
            .map_or([BigInt::ZERO, u32::from(char::MAX).into()], |int| [int.min(), int.max()]);
        let end = |(end, limit): (Option<BigInt>, BigInt)| match (end, matched) {
            (None, Some(matched)) => matched.as_program(ty),
            (end, _) => Term::int(end.unwrap_or(limit)).as_program(ty),
        };
        let range = Term::pattern(
            Pattern::Range,
            &ends.into_iter().zip(limits).map(end).collect::<Vec<_>>(),
        );
        matched.map_or(range, |matched| {
            Term::pattern(Pattern::Bind(BindingMode::Value), &[matched, range])
        })
    }
}

#[derive(Clone, Copy)]
pub(super) enum End {
    Low,
    High,
}

enum Operand {
    Number(BigInt),
    /// A path or a byte, whose value surely is of its type.
    Constant,
}

/// What stands at one end of the text of a pattern.
fn operand(text: &str, end: End) -> Option<Operand> {
    let mut tokens: Vec<TokenTree> = text.parse::<TokenStream>().ok()?.into_iter().collect();
    while let [TokenTree::Group(inner)] = &tokens[..]
        && inner.delimiter() == Delimiter::Parenthesis
    {
        tokens = inner.stream().into_iter().collect();
    }
    let is_sign = |token: &TokenTree, signs: &str| matches!(token, TokenTree::Punct(sign) if signs.contains(sign.as_char()));
    let mut operands = tokens.split(|token| is_sign(token, ".="));
    let operand = match end {
        End::Low => operands.next(),
        End::High => operands.next_back(),
    };
    match operand? {
        [TokenTree::Literal(byte)] if byte.to_string().starts_with('b') => Some(Operand::Constant),
        [TokenTree::Literal(digits)] => integer(&digits.to_string()).map(Operand::Number),
        [minus, TokenTree::Literal(digits)] if is_sign(minus, "-") => {
            integer(&digits.to_string()).map(|number| Operand::Number(-number))
        }
        path @ [.., TokenTree::Ident(_)] if !path.iter().any(|token| is_sign(token, "$")) => {
            Some(Operand::Constant)
        }
        _ => None,
    }
}

fn integer(literal: &str) -> Option<BigInt> {
    let digits = literal.split(['u', 'i']).next()?.replace('_', "");
    let (radix, digits) = match digits.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, &*digits),
    };
    BigInt::parse_bytes(digits.as_bytes(), radix)
}
