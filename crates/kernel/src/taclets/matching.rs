//! Finding what the schema variables of a taclet stand for.

use rustydl_logic::{Modality, Op, ProgramKind, Rust, SchemaKind, SchemaVar, Term, Ty, TyKind};

use crate::context::Context;
use crate::rules::focus::Focus;
use crate::taclets::unfold;
use crate::taclets::{Test, TypeClass};

#[derive(Clone, Default)]
pub(crate) struct Match {
    pub values: Vec<(SchemaVar, Term)>,
    /// The modality that was found, and its postcondition.
    pub modality: Option<(Modality, Term)>,
    pub focus: Option<Focus>,
}

pub(crate) fn has_kind(term: Term, kind: ProgramKind) -> bool {
    let construct = term.as_rust();
    let is_annotation = matches!(construct, Some(Rust::Tag(..) | Rust::Type(_)));
    let is_expression = term.as_var().is_some() || construct.is_some() && !is_annotation;
    match kind {
        ProgramKind::Expression => is_expression,
        ProgramKind::Variable => term.as_var().is_some(),
        ProgramKind::SimpleExpression => term.is_simple(),
        ProgramKind::NonSimpleExpression => is_expression && !term.is_simple(),
        ProgramKind::SimplePlace => term.is_simple() && term.is_place(),
        ProgramKind::Unfoldable => unfold::is_unfoldable(term),
        ProgramKind::Statement => unfold::is_statement(term),
        ProgramKind::Jump => match construct {
            Some(Rust::Break | Rust::Return) => term.args().last().is_some_and(|it| it.is_simple()),
            other => other == Some(Rust::Continue),
        },
        ProgramKind::Call => matches!(construct, Some(Rust::Call(_))),
        ProgramKind::Match => construct == Some(Rust::Match),
        ProgramKind::Loop => matches!(construct, Some(Rust::Loop(_))),
        ProgramKind::Panic => matches!(construct, Some(Rust::Panic(..))),
        ProgramKind::Pattern => matches!(term.op(), Op::Pattern(_)),
        ProgramKind::Label => matches!(construct, Some(Rust::Tag(..))),
        ProgramKind::Type => matches!(construct, Some(Rust::Type(_))),
    }
}

/// Whether a term of the second sort can stand for a schema variable of the first.
pub(crate) fn fits(declared: Ty, actual: Ty) -> bool {
    let (wanted, found) = (declared.sort(), actual.sort());
    match (wanted.kind(), found.kind()) {
        (TyKind::Any, _) => true,
        (TyKind::Seq(a), TyKind::Seq(b)) => fits(*a, *b),
        (TyKind::Shared(a), TyKind::Shared(b)) | (TyKind::Mut(a), TyKind::Mut(b)) => fits(*a, *b),
        _ => wanted == found,
    }
}

impl Match {
    pub fn get(&self, variable: SchemaVar) -> Option<Term> {
        self.values.iter().find(|(other, _)| *other == variable).map(|&(_, value)| value)
    }

    pub fn bind(&mut self, variable: SchemaVar, term: Term) -> bool {
        if let Some(known) = self.get(variable) {
            return known.at(None) == term.at(None);
        }
        self.values.push((variable, term));
        match variable.kind {
            SchemaKind::Term(sort) => {
                !matches!(term.op(), Op::Rust(_) | Op::Pattern(_)) && fits(sort, term.ty())
            }
            SchemaKind::Program(kind) => has_kind(term, kind),
            SchemaKind::Bound(_) | SchemaKind::Skolem(_) => false,
        }
    }

    pub fn matches(&mut self, pattern: Term, term: Term, context: &mut Context) -> bool {
        match (pattern.view(), term.view()) {
            ((Op::Schema(variable), _), _) => self.bind(variable, term),
            ((Op::SchemaForall, &[variable, inner]), (Op::Forall(binder), &[body]))
            | ((Op::SchemaExists, &[variable, inner]), (Op::Exists(binder), &[body])) => {
                // The body is opened with a new constant, which no result may keep.
                let Op::Schema(variable) = variable.op() else { return false };
                let SchemaKind::Bound(sort) = variable.kind else { return false };
                let constant = self.get(variable).unwrap_or_else(|| {
                    let constant = context.fresh_constant(&binder.name, binder.ty);
                    self.values.push((variable, constant));
                    constant
                });
                fits(sort, binder.ty)
                    && constant.sort() == binder.ty.sort()
                    && self.matches(inner, body.instantiated(&[constant]), context)
            }
            ((op, &[program, post]), (Op::Modal(modality), &[actual, actual_post]))
                if op == Op::SchemaModal || op == term.op() =>
            {
                let (first, _) = *self.modality.get_or_insert((modality, actual_post));
                (first == modality || op != Op::SchemaModal)
                    && self.matches_program(program, actual, context)
                    && self.matches(post, actual_post, context)
            }
            ((op, patterns), (actual, args)) => {
                same_operator(op, actual)
                    && !pattern.is_quantifier()
                    && patterns.len() == args.len()
                    && patterns.iter().zip(args).all(|(&it, &arg)| self.matches(it, arg, context))
                    || pattern == term
            }
        }
    }

    /// A context takes the first statement, or else the block or scope just around it.
    fn matches_program(&mut self, pattern: Term, program: Term, context: &mut Context) -> bool {
        let (Op::Rust(Rust::Context), &[statement]) = pattern.view() else {
            return self.matches(pattern, program, context);
        };
        if self.focus.is_some() {
            return false;
        }
        let (inner, bound) = (Focus::of(program), self.values.len());
        if self.matches(statement, inner.statement, context) {
            self.focus = Some(inner);
            return true;
        }
        self.values.truncate(bound);
        let wants_scope = !matches!(statement.op(), Op::Schema(_));
        self.focus = inner.outer().filter(|it| wants_scope && it.statement.op() == statement.op());
        let scope = self.focus.as_ref().map(|focus| focus.statement);
        scope.is_some_and(|scope| self.matches(statement, scope, context))
    }

    /// `None` if a variable of the test has no value.
    pub fn passes(&self, test: Test) -> Option<bool> {
        Some(match test {
            Test::Is(variable, kind) => has_kind(self.get(variable)?, kind),
            Test::HasType(variable, class) => match (self.get(variable)?.ty().kind(), class) {
                (TyKind::Int(int), TypeClass::Signed) => int.signed,
                (TyKind::Int(int), TypeClass::Unsigned) => !int.signed,
                (TyKind::Bool, TypeClass::Bool) | (TyKind::Never, TypeClass::Never) => true,
                (TyKind::Shared(_), TypeClass::Shared) | (TyKind::Mut(_), TypeClass::Mutable) => {
                    true
                }
                _ => false,
            },
            Test::Widens(from, to) => {
                match (self.get(from)?.ty().kind(), self.get(to)?.ty().kind()) {
                    (TyKind::Int(from), TyKind::Int(to)) => {
                        to.contains(&from.min()) && to.contains(&from.max())
                    }
                    (TyKind::Char, TyKind::Int(to)) => to.bits >= 32,
                    (TyKind::Int(from), TyKind::Char) => from.bits == 8 && !from.signed,
                    (TyKind::Char, TyKind::Char) => true,
                    (TyKind::Int(_) | TyKind::Char | TyKind::Integer, TyKind::Integer) => true,
                    _ => false,
                }
            }
            Test::Targets(jump, label) => {
                self.get(jump)?.args().first()?.op() == self.get(label)?.op()
            }
            Test::Different(a, b) => self.get(a)? != self.get(b)?,
            Test::Rigid(variable) => self.get(variable)?.is_rigid(),
        })
    }
}

/// A taclet cannot write the type of a block or the reason for an assumption.
fn same_operator(pattern: Op, actual: Op) -> bool {
    match (pattern, actual) {
        (Op::Rust(Rust::Labeled(_)), Op::Rust(Rust::Labeled(_))) => true,
        (Op::Rust(Rust::Assume(_)), Op::Rust(Rust::Assume(_))) => true,
        _ => pattern == actual,
    }
}
