//! Blocks, statements, branches, loops and jumps.

use rustydl_logic::{BindingMode, Pattern, Rust, Term, Ty, TyKind};

use super::{Lowered, Lowering, sequence};
use crate::resolve::modelled_path;
use crate::thir::{Arm, Block, ExprId, ExprKind, MatchSource, Pat, Scope, Stmt};
use crate::types::{DefId, Head, Type};

impl Lowering<'_> {
    pub fn block(&mut self, block: &Block, ty: Ty) -> Lowered<Term> {
        let Some(scope) = block.scope else { return self.block_from(block, 0, ty) };
        let (tag, contents) = self.targeted(scope, |this| this.block_from(block, 0, ty))?;
        Ok(self.node(Rust::Labeled(ty), &[tag, contents]))
    }

    /// The contents of a block from its statement number `first` on.
    pub fn block_from(&mut self, block: &Block, first: usize, ty: Ty) -> Lowered<Term> {
        let mut statements = Vec::new();
        for stmt in &block.stmts[first..] {
            self.statement(stmt, &mut statements)?;
        }
        let diverges = |last: &mut Term| last.ty() == Ty::never();
        let tail = match block.value {
            Some(value) => self.branch(value)?,
            None if let Some(last) = statements.pop_if(diverges) => last,
            None if ty == Ty::unit() => Term::empty_block(),
            None => self.node(Rust::Unreachable, &[]),
        };
        Ok(sequence(&statements, tail))
    }

    pub fn statement(&mut self, stmt: &Stmt, statements: &mut Vec<Term>) -> Lowered<()> {
        self.note_unused(stmt);
        match stmt {
            Stmt::Expr(expr) => statements.push(self.branch(*expr)?),
            Stmt::Let { .. } if self.def.is_model() && modelled_path(self.body, stmt).is_some() => {
            }
            Stmt::Let { pattern, value: None, .. } => self.pattern(pattern)?.walk(|part| {
                statements.extend(part.as_var().map(|_| Term::rust(Rust::Declare, &[part])));
                true
            }),
            Stmt::Let { pattern, value: Some(value), otherwise, span } => {
                statements.push(self.at(span.as_ref(), |this| {
                    let Some(otherwise) = otherwise else {
                        return this.matching(Rust::Let, pattern, *value);
                    };
                    let test = this.matching(Rust::Test, pattern, *value)?;
                    let otherwise = this.block(otherwise, Ty::never())?;
                    Ok(this.node(Rust::If, &[test, Term::empty_block(), otherwise]))
                })?);
            }
        }
        Ok(())
    }

    /// A `Let` or a `Test`.
    pub(super) fn matching(
        &mut self,
        construct: Rust,
        pattern: &Pat,
        value: ExprId,
    ) -> Lowered<Term> {
        let (place, patterns) = self.scrutinee(value, &[pattern])?;
        Ok(self.node(construct, &[patterns[0], place.short]))
    }

    pub(super) fn conditional(
        &mut self,
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
    ) -> Lowered<Term> {
        let (condition, then) = (self.value(condition)?, self.branch(then)?);
        let otherwise =
            otherwise.map_or(Ok(Term::empty_block()), |otherwise| self.branch(otherwise))?;
        Ok(self.node(Rust::If, &[condition, then, otherwise]))
    }

    pub fn match_expression(
        &mut self,
        scrutinee: ExprId,
        arms: &[Arm],
        source: MatchSource,
    ) -> Lowered<Term> {
        if source == MatchSource::Try {
            return self.question_mark(scrutinee, arms);
        }
        let (place, patterns) =
            self.scrutinee(scrutinee, &arms.iter().map(|arm| &arm.pattern).collect::<Vec<_>>())?;
        let mut parts = Vec::new();
        for (arm, pattern) in arms.iter().zip(patterns) {
            self.at(arm.span.as_ref(), |this| {
                let guard = arm.guard.map(|guard| this.value(guard)).transpose()?;
                let body = this.branch(arm.body)?;
                let alternatives = match guard {
                    Some(guard) => this.guarded_alternatives(&arm.pattern, pattern, guard)?,
                    None => vec![pattern],
                };
                parts
                    .extend(alternatives.into_iter().map(|pattern| this.arm(pattern, guard, body)));
                Ok(())
            })?;
        }
        let place = place.before(parts.iter().map(|arm| arm.args()[1]));
        Ok(match parts[..] {
            [] => sequence(&[place], self.node(Rust::Unreachable, &[])),
            // Macros bind their operands with a match that has one arm.
            [only] if arms[0].guard.is_none() => {
                sequence(&[self.node(Rust::Let, &[only.args()[0], place])], only.args()[2])
            }
            _ => self.node(Rust::Match, &[&[place], &parts[..]].concat()),
        })
    }

    pub fn arm(&self, pattern: Term, guard: Option<Term>, body: Term) -> Term {
        let guard = guard.unwrap_or_else(|| Term::bool(true).as_program(Ty::bool()));
        self.node(Rust::Arm, &[pattern, guard, body])
    }

    /// `operand?` on the types of `std`, without the detour through `Try`.
    fn question_mark(&mut self, branch: ExprId, arms: &[Arm]) -> Lowered<Term> {
        let exit = arms.iter().find_map(|arm| match self.body[self.body.peel(arm.body)].kind {
            ExprKind::Return(value) => value,
            _ => None,
        });
        let (Some((_, &[operand])), Some(exit)) = (self.called(branch), exit) else {
            return self.unsupported("`?` in a `try` block");
        };
        let (from, to) = (self.resolved(self.body[operand].ty), self.resolved(self.body[exit].ty));
        let (operand, result) = (self.value(operand)?, self.ty(self.body[exit].ty)?);
        let kind = match from.head() {
            Head::Adt(def) if def.is_model() && from.head() == to.head() => def.name(),
            _ => "",
        };
        let (success, failure) = match kind {
            "Option" => (1, 0),
            "Result" | "ControlFlow" => (0, 1),
            _ => return self.unsupported(format!("`?` on a `{from}`")),
        };
        let (succeeded, value) = self.variant_pattern(operand.ty(), success, "value");
        let (failed, mut error) = self.variant_pattern(operand.ty(), failure, "error");
        if let ("Result", [_, source], [_, target]) = (kind, from.args(), to.args())
            && source != target
        {
            let args: [Type; 2] = [target.clone(), source.clone()];
            error = vec![self.call_by_path(
                &DefId::known("core::convert::From::from"),
                &args,
                &error,
            )?];
        }
        let exit = self.node(Rust::Return, &[self.construct(result, failure, &error)?]);
        let arms = [self.arm(succeeded, None, value[0]), self.arm(failed, None, exit)];
        Ok(self.node(Rust::Match, &[operand, arms[0], arms[1]]))
    }

    /// A pattern that binds each field of a variant, and the variables.
    pub fn variant_pattern(&mut self, ty: Ty, variant: u32, name: &str) -> (Term, Vec<Term>) {
        let fields = ty.fields(variant).unwrap_or_default().iter();
        let variables: Vec<Term> =
            fields.map(|field| Term::var(self.fresh(name, *field))).collect();
        let bind = |variable: &Term| {
            Term::pattern(Pattern::Bind(BindingMode::Value), &[*variable, super::patterns::wild()])
        };
        (
            Term::pattern(
                Pattern::Variant(ty, variant),
                &variables.iter().map(bind).collect::<Vec<_>>(),
            ),
            variables,
        )
    }

    pub fn construct(&self, ty: Ty, variant: u32, fields: &[Term]) -> Lowered<Term> {
        match ty.kind() {
            TyKind::Adt(adt) => Ok(self.node(Rust::Construct(*adt, variant), fields)),
            _ => self.unsupported(format!("building a `{ty}`")),
        }
    }

    /// Runs `lower` inside a loop or labelled block, and gives the tag of that too.
    pub fn targeted<T>(
        &mut self,
        scope: Scope,
        lower: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<(Term, T)> {
        let tag = self.fresh_tag();
        self.targets.push((scope, tag));
        let contents = lower(self);
        self.targets.pop();
        Ok((tag, contents?))
    }

    pub(super) fn jump(&mut self, kind: &ExprKind) -> Lowered<Term> {
        let (construct, scope, value) = match *kind {
            ExprKind::Break { scope, value } => (Rust::Break, Some(scope), Some(value)),
            ExprKind::Continue(scope) => (Rust::Continue, Some(scope), None),
            ExprKind::Return(value) => (Rust::Return, None, Some(value)),
            _ => return self.unsupported("this jump"),
        };
        let mut operands = Vec::new();
        if let Some(scope) = scope {
            let target = self.targets.iter().rfind(|(other, _)| *other == scope);
            operands.push(target.map_or_else(
                || self.unsupported("a jump whose target is not known"),
                |(_, tag)| Ok(*tag),
            )?);
        }
        if let Some(value) = value {
            operands.push(value.map_or(Ok(Term::empty_block()), |value| self.value(value))?);
        }
        Ok(self.node(construct, &operands))
    }
}
