//! Clauses as terms: their conjuncts, measures, and the forms that are not functions of values.

use rustydl_logic::{Claim, ClaimKind, Flags, Op, Rust, Span, Term, TyKind, Var};

use super::contracts::same_contents;
use super::evaluate::{self, EntryValues};
use super::{Mode, markers};
use crate::lower::{Lowered, Lowering, any};
use crate::resolve::bounded;
use crate::thir::{ExprId, ExprKind, Literal, PatKind, Stmt};
use crate::types::CONTRACTS;

impl Lowering<'_> {
    /// The value of an expression of a specification.
    pub(super) fn term(&mut self, id: ExprId) -> Lowered<Term> {
        let program = self.in_mode(Mode::Formula, |this| this.value(id))?;
        let prologue = if self.spec.in_contract { self.prologue_at_entry()? } else { Vec::new() };
        self.evaluated(Term::block(&prologue, program), None)
    }

    /// What a parameter's pattern copies from behind a `&mut`, it copies at the entry.
    fn prologue_at_entry(&self) -> Lowered<Vec<Term>> {
        let mut statements = self.prologue.clone();
        for &statement in &self.prologue {
            for variable in super::ghost::declared(statement) {
                let value = self.evaluated(Term::block(&[statement], Term::var(variable)), None)?;
                if value.has(Flags::DEREF_MUT) {
                    let earlier = Term::new(Op::Old, &[value]).as_program(variable.ty);
                    match variable.ty.holds_mut() {
                        true => return self.unsupported("a contract for this parameter's pattern"),
                        false => statements.push(Term::let_var(variable, earlier)),
                    }
                }
            }
        }
        Ok(statements)
    }

    /// Evaluation lowers the bodies of callees, whose own clauses may lead back here.
    pub(super) fn evaluated(&self, program: Term, entry: Option<&EntryValues>) -> Lowered<Term> {
        let value = self.here(bounded(|| Ok(evaluate::value(program, program.ty(), entry))))?;
        value.map_err(|mut unsupported| {
            unsupported.span = unsupported.span.or(self.span());
            unsupported
        })
    }

    /// A condition with a label on each conjunct. `{}` in the template is the conjunct's text.
    pub(super) fn claims(&mut self, id: ExprId, kind: ClaimKind, template: &str) -> Lowered<Term> {
        let (mut pending, mut claims) = (vec![id], Vec::new());
        while let Some(id) = pending.pop() {
            let id = self.body.peel(id);
            match self.body[id].kind {
                ExprKind::And(left, right) => pending.extend([right, left]),
                ExprKind::Literal(Literal::Bool(true)) => {}
                _ => {
                    let claim = Claim::new(kind, template, self.span_of(id));
                    claims.push(self.term(id)?.labelled(claim));
                }
            }
        }
        Ok(Term::all(claims))
    }

    /// The user's text of a clause, without what the macros put around it.
    fn span_of(&self, id: ExprId) -> Option<Span> {
        let id = self.body.peel(id);
        let expr = &self.body[id];
        let written = expr.span.as_ref().filter(|span| !span.from_macro);
        let inner = || expr.kind.operands().last().and_then(|&last| self.span_of(last));
        match expr.kind {
            ExprKind::And(..) | ExprKind::Block(_) if written.is_none() => inner(),
            _ => self.locate(expr.span.as_ref()).or(self.span()),
        }
    }

    pub(super) fn statement_about(&self, construct: Rust, formula: Term, clause: ExprId) -> Term {
        Term::rust(construct, &[formula]).at(self.span_of(clause))
    }

    pub(super) fn assumption(&mut self, id: ExprId) -> Lowered<Term> {
        let formula = self.claims(id, ClaimKind::Assertion, "`{}` is assumed")?;
        let reason = match self.span_of(id) {
            Some(span) => format!("`prusti_assume!({})` at {span}", span.excerpt()),
            None => format!("`prusti_assume!` in `{}`", self.def),
        };
        Ok(self.statement_about(Rust::Assume(Some(reason.as_str().into())), formula, id))
    }

    /// A variant, which the macros have borrowed.
    pub(super) fn measure(&mut self, id: ExprId) -> Lowered<Term> {
        Ok(self.term(id)?.deref_shared().fold())
    }

    /// The variables that a block declares without values, and the condition that it ends in.
    pub(super) fn binders(&mut self, id: ExprId) -> Lowered<(Vec<Var>, ExprId)> {
        let block = markers::block(self.body, id);
        let Some((block, condition)) = block.and_then(|block| Some((block, block.value?))) else {
            return self.unsupported("a quantifier that is not of the form `forall(|x: T| ..)`");
        };
        let mut variables = Vec::new();
        for stmt in &block.stmts {
            match stmt {
                Stmt::Let { pattern, value: None, .. }
                    if let PatKind::Binding { name, local, ty, inner: None, .. } =
                        &pattern.kind =>
                {
                    let ty = self.ty(*ty)?;
                    variables.push(self.bind(name, *local, ty));
                }
                // It gives `result` its type.
                Stmt::Expr(id) if let ExprKind::Return(_) = self.body[self.body.peel(*id)].kind => {
                }
                _ => return self.unsupported("a quantified variable that is not a plain name"),
            }
        }
        Ok((variables, condition))
    }

    /// A call of the contracts crate whose argument is not simply evaluated.
    pub(super) fn special_form(&mut self, id: ExprId) -> Option<Lowered<Term>> {
        let (def, args) = self.called(id).filter(|(def, _)| def.parent_path() == CONTRACTS)?;
        let term = match (def.name(), args) {
            ("forall", &[block]) => self.quantifier(block, Term::forall, Term::implies),
            ("exists", &[block]) => self.quantifier(block, Term::exists, Term::and),
            ("old", &[operand]) => self.at_entry(operand),
            ("before_expiry", &[operand]) => self.term(operand),
            ("iterations", []) => match self.spec.iterations.last() {
                Some(&rounds) => Ok(rounds),
                None => self.unsupported("`iterations()` outside a `for` loop"),
            },
            _ => return None,
        };
        Some(term.and_then(|term| {
            let ty = self.ty(self.body[id].ty)?;
            self.logical_value(term, ty)
        }))
    }

    fn quantifier(
        &mut self,
        block: ExprId,
        quantify: fn(Term, Term) -> Term,
        guard: fn(Term, Term) -> Term,
    ) -> Lowered<Term> {
        let (variables, condition) = self.binders(block)?;
        if variables.iter().any(|variable| variable.ty.holds_mut()) {
            return self.unsupported("a quantifier over a type that holds a `&mut`");
        }
        let mut formula = self.term(condition)?;
        let stmts = markers::block(self.body, block).map_or(&[][..], |block| &block.stmts);
        let written = stmts.iter().filter_map(|stmt| match stmt {
            Stmt::Let { pattern, .. } if let PatKind::Binding { ty, .. } = pattern.kind => Some(ty),
            _ => None,
        });
        for (bound, written) in variables.iter().rev().zip(written.rev()) {
            let variable = Term::var(*bound);
            let range = self.is_real_value(variable, bound.ty, &self.body.types[written.0])?;
            formula = quantify(variable, guard(range, formula).fold());
        }
        Ok(formula)
    }

    fn at_entry(&mut self, operand: ExprId) -> Lowered<Term> {
        let mut entry = EntryValues::default();
        for &param in &self.params {
            let is_fixed = self.spec.in_contract && !param.ty.holds_mut();
            let value = Term::var(param);
            entry.insert(param, if is_fixed { value } else { Term::new(Op::Old, &[value]) });
        }
        for &statement in &self.prologue {
            for variable in super::ghost::declared(statement) {
                let part = Term::block(&[statement], Term::var(variable));
                entry.insert(variable, self.evaluated(part, Some(&entry))?);
            }
        }
        let program = self.in_mode(Mode::Formula, |this| this.value(operand))?;
        self.evaluated(program, Some(&entry))
    }

    /// `a === b`, which the macros have written as `[&a, &b]`.
    pub(super) fn logical_equality(&mut self, pair: ExprId) -> Lowered<Term> {
        let &[left, right] = self.term(pair)?.args() else {
            return self.unsupported("this `===`");
        };
        let [left, right] = [left, right].map(|side| side.deref_shared().fold());
        let is_result = |side: Term| {
            let is_named = |var: Var| &**var.name == "result" && !self.params.contains(&var);
            self.spec.in_contract && side.as_var().is_some_and(is_named)
        };
        let (left, right) = if is_result(right) { (right, left) } else { (left, right) };
        let same = left.equals(right).fold();
        let lends = matches!(left.sort().kind(), TyKind::Mut(_));
        // Within one state, the same references lend the same contents.
        // A name that the clause declares may stand for an earlier value.
        let is_declared = |part: Term| {
            let is_own = |var: Var| var.ty.holds_mut() && !self.params.contains(&var);
            self.spec.in_contract && !is_result(part) && part.as_var().is_some_and(is_own)
        };
        let may_be_earlier = |side: Term| side.has(Flags::OLD) || any(side, is_declared);
        if is_result(left) || !lends && !may_be_earlier(left) && !may_be_earlier(right) {
            return Ok(same);
        }
        // In `a === old(a)` the places are the same, and the contents are what is meant.
        match same_contents(left, right, true, 0) {
            Some(contents) => Ok(same.and(contents).fold()),
            None => {
                self.unsupported("`===` with an earlier value that holds any number of `&mut`s")
            }
        }
    }
}
