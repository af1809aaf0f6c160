//! Ghost code. rustc does not check its borrows, so it may hold no `&mut` at all, and where a value
//! comes from the logic, the proof must show that it is one of its type.

use rustc_hash::FxHashSet;
use rustydl_logic::{
    BindingMode, Claim, ClaimKind, Op, Pattern, Rust, Term, Ty, TyKind, Unsupported, Var,
};

use super::{Mode, evaluate};
use crate::lower::{Lowered, Lowering};
use crate::thir::{ExprId, ExprKind, Stmt};

impl Lowering<'_> {
    pub(super) fn ghost_block(&mut self, block: ExprId) -> Lowered<Term> {
        if self.spec.mode == Mode::Formula {
            return Ok(Term::empty_block());
        }
        let outer = self.spec.written_as;
        self.spec.written_as = outer.max(Mode::Ghost);
        let code = self.in_mode(Mode::Ghost, |this| this.branch(block))?;
        self.spec.written_as = outer;
        let checker = Checker {
            own: declared(code).into_iter().collect(),
            outer_tags: self.targets.iter().map(|&(_, tag)| tag).collect(),
        };
        checker.check(code, false).map_err(|(what, part)| Unsupported {
            construct: format!("ghost code that {what}"),
            span: part.span().or(self.span()),
        })?;
        let checks = self.checks_of_dead_variables(code)?;
        Ok(Term::rust(Rust::Ghost, &[Term::block(&checks, code)]).at(code.span().or(self.span())))
    }

    /// Ghost code can name a variable before it has a value, and a `&mut` after its loan has ended.
    fn checks_of_dead_variables(&mut self, code: Term) -> Lowered<Vec<Term>> {
        let mut late = Vec::new();
        for expr in &self.body.exprs {
            let ExprKind::Block(block) = &expr.kind else { continue };
            for stmt in &block.stmts {
                if let Stmt::Let { pattern, value: None, .. } = stmt {
                    late.extend(declared(self.pattern(pattern)?));
                }
            }
        }
        let mut checks = Vec::new();
        code.walk(|part| {
            let (value, ty) = match part.view() {
                (Op::Var(variable), _) if late.contains(&variable) => (part, variable.ty),
                (Op::Rust(Rust::Deref), &[reference])
                    if reference.as_var().is_some_and(|variable| {
                        variable.ty.holds_mut() && !self.params.contains(&variable)
                    }) =>
                {
                    (evaluate::lent(reference), part.ty())
                }
                (Op::Rust(Rust::Assert | Rust::Assume(_)), _) => return false,
                _ => return true,
            };
            checks.push(self.check_in_type(value, ty));
            true
        });
        Ok(checks)
    }

    /// `Snapshot::__of(&value)`.
    pub(super) fn snapshot(&mut self, call: ExprId) -> Lowered<Term> {
        let Some((_, &[reference])) = self.called(self.body.peel(call)) else {
            return self.unsupported("this `snapshot!`");
        };
        let (value, ty) =
            (self.term(reference)?.deref_shared().fold(), self.ty(self.body[call].ty)?);
        Ok(self.checked_value(value, ty))
    }

    /// A term as an expression of the type.
    pub(super) fn logical_value(&mut self, term: Term, ty: Ty) -> Lowered<Term> {
        self.expect_logic("specification syntax")?;
        Ok(self.checked_value(term, ty))
    }

    pub(super) fn expect_logic(&self, what: &str) -> Lowered<()> {
        match self.spec.mode {
            Mode::Program => self.unsupported(format!(
                "{what} in code that runs, where it panics; it belongs in a specification, in \
                 `ghost!` or in a `#[logic]` function"
            )),
            _ => Ok(()),
        }
    }

    pub(super) fn needs_check(&self, ty: Ty) -> bool {
        let is_bounded = |ty: Ty| {
            !matches!(
                ty.kind(),
                TyKind::Bool | TyKind::Integer | TyKind::Tuple(_) | TyKind::Shared(_)
            )
        };
        self.spec.mode != Mode::Formula && !self.def.is_model() && ty.contains(is_bounded)
    }

    pub fn checked_value(&self, term: Term, ty: Ty) -> Term {
        let value = self.node(Rust::Value(ty), &[term]);
        if !self.needs_check(ty) || self.stored_type(term) == Some(ty) {
            return value;
        }
        Term::block(&[self.check_in_type(term, ty)], value)
    }

    /// The type of what the term reads, if that is a parameter or what it lends, which surely keeps
    /// to its type.
    fn stored_type(&self, term: Term) -> Option<Ty> {
        match term.view() {
            (Op::Var(variable), _) => self.params.contains(&variable).then_some(variable.ty),
            (Op::Old, &[inner]) => self.stored_type(inner),
            (Op::RefS, &[inner]) => Some(Ty::new(TyKind::Shared(self.stored_type(inner)?))),
            (Op::DerefM | Op::DerefS, &[inner]) => self.stored_type(inner)?.referent(),
            (Op::Select(field), &[whole]) if whole.sort().variant_count() == Some(1) => {
                self.stored_type(whole)?.fields(0)?.get(field.index as usize).copied()
            }
            _ => None,
        }
    }

    fn check_in_type(&self, term: Term, ty: Ty) -> Term {
        let template = format!("`{{}}` may not be a value of `{ty}`");
        let claim = Claim::new(ClaimKind::Overflow, &template, self.span());
        self.node(Rust::Assert, &[term.in_type(ty).labelled(claim)])
    }
}

/// The variables that a program or a pattern binds.
pub(super) fn declared(program: Term) -> Vec<Var> {
    let mut variables = Vec::new();
    program.walk(|part| {
        if let (Op::Pattern(Pattern::Bind(_)) | Op::Rust(Rust::Declare), [variable, ..]) =
            part.view()
        {
            variables.extend(variable.as_var());
        }
        true
    });
    variables
}

struct Checker {
    own: FxHashSet<Var>,
    outer_tags: Vec<Term>,
}

impl Checker {
    /// `is_base` says that only a part of the place `code` is read.
    fn check(&self, code: Term, is_base: bool) -> Result<(), (&'static str, Term)> {
        let fault = match code.view() {
            (Op::Rust(Rust::Return), _) => "returns",
            (Op::Rust(Rust::Break | Rust::Continue), [tag, ..])
                if self.outer_tags.contains(tag) =>
            {
                "jumps out of its block"
            }
            (Op::Rust(Rust::Declare), _) => "declares a variable without a value",
            (Op::Rust(Rust::Assign | Rust::AssignOp(_)), [place, _]) if !self.owns(*place) => {
                "writes the program's state"
            }
            (Op::Rust(Rust::BorrowMut) | Op::Pattern(Pattern::Bind(BindingMode::RefMut)), _) => {
                "takes a `&mut`"
            }
            (Op::Rust(_) | Op::Var(_), _) if !is_base && code.ty().holds_mut() => "holds a `&mut`",
            (Op::Rust(Rust::Value(_) | Rust::Assert | Rust::Assume(_)), _) => return Ok(()),
            (Op::Rust(Rust::Loop(_)), [_, body, ..]) => return self.check(*body, false),
            (op, parts) => {
                let has_base = matches!(
                    op,
                    Op::Rust(Rust::Deref | Rust::Field(_) | Rust::Index | Rust::At | Rust::Len(_))
                );
                let check = |(index, part): (usize, &Term)| {
                    self.check(*part, has_base && index == 0 && part.is_place())
                };
                return parts.iter().enumerate().try_for_each(check);
            }
        };
        Err((fault, code))
    }

    fn owns(&self, place: Term) -> bool {
        match place.view() {
            (Op::Var(variable), _) => self.own.contains(&variable),
            (Op::Rust(Rust::Field(_) | Rust::Index | Rust::At), [base, ..]) => self.owns(*base),
            _ => false,
        }
    }
}
