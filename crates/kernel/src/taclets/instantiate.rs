//! Building the terms of a taclet's premises from a match.

use rustydl_logic::{
    Claim, ClaimKind, Flags, Meta, Modality, Op, Panics, Rust, SchemaKind, SchemaVar, Span, Term,
    Ty, TyKind,
};

use crate::context::{Checked, Context, Integers, require, require_proper};
use crate::rules::focus::Focus;
use crate::rules::{definitions, inline, simplify};
use crate::taclets::matching::Match;
use crate::taclets::{patterns, unfold};

pub(crate) struct Builder<'a> {
    pub found: &'a mut Match,
    pub context: &'a mut Context,
    /// How many quantifiers that the rule writes out are above the part being built.
    binders: u32,
}

/// What a modality is worth when its program panics at the focus.
pub(crate) fn on_panic(modality: Modality, post: Term, focus: &Focus, claim: Claim) -> Term {
    match modality.panics {
        Panics::Allowed if !focus.is_ghost() => Term::bool(true),
        Panics::Required if !focus.is_ghost() => post,
        _ => Term::bool(false).labelled(claim),
    }
}

impl<'a> Builder<'a> {
    pub fn new(found: &'a mut Match, context: &'a mut Context) -> Builder<'a> {
        Builder { found, context, binders: 0 }
    }

    pub fn term(&mut self, template: Term) -> Checked<Term> {
        self.build(template, false)
    }

    /// A label in the words of the source that is being executed.
    pub fn claim(&self, kind: ClaimKind, template: &str) -> Claim {
        let focus = self.found.focus.as_ref();
        let tested = focus.filter(|focus| focus.statement.as_rust() == Some(Rust::If));
        let span = focus.and_then(Focus::user_span);
        match tested.and_then(|focus| focus.statement.args()[0].as_var()) {
            Some(flag) => Claim::new(kind, &template.replace("{}", &flag.name), span),
            None => Claim::new(kind, template, span),
        }
    }

    fn span(&self) -> Option<Span> {
        self.found.focus.as_ref().and_then(Focus::span)
    }

    fn variable(&mut self, variable: SchemaVar) -> Checked<Term> {
        if let Some(value) = self.found.get(variable) {
            return Ok(value);
        }
        let is_bound = |(it, _): &&(SchemaVar, Term)| matches!(it.kind, SchemaKind::Bound(_));
        let opened = self.found.values.iter().find(is_bound).map(|(_, constant)| constant.op());
        let value = match (variable.kind, opened) {
            (SchemaKind::Skolem(sort), Some(Op::Symbol(like))) if sort == Ty::any() => {
                self.context.fresh_constant(&like.name, like.result)
            }
            (SchemaKind::Skolem(sort) | SchemaKind::Bound(sort), _) if sort != Ty::any() => {
                self.context.fresh_constant(&variable.name, sort)
            }
            _ => return Err(format!("`{}` needs a value", variable.name).into()),
        };
        self.found.values.push((variable, value));
        Ok(value)
    }

    fn build(&mut self, template: Term, in_program: bool) -> Checked<Term> {
        let (op, args) = template.view();
        match (op, args) {
            (Op::Schema(variable), _) => {
                let value = self.variable(variable)?.shifted(self.binders);
                match variable.kind {
                    SchemaKind::Program(_) if !in_program => {
                        Ok(value.value().ok_or("the expression has no value as a term")?)
                    }
                    _ => Ok(value),
                }
            }
            (Op::SchemaForall | Op::SchemaExists, &[variable, body]) => {
                let (variable, body) = (self.term(variable)?, self.term(body)?);
                require(matches!(variable.op(), Op::Symbol(_)), "expected a bound variable")?;
                let bind = if op == Op::SchemaForall { Term::forall } else { Term::exists };
                Ok(bind(variable, body))
            }
            (Op::SchemaModal | Op::Modal(_), &[program, post]) => {
                let op = if op == Op::SchemaModal { Op::Modal(self.modality()?.0) } else { op };
                Ok(Term::new(op, &[self.build(program, true)?, self.term(post)?]))
            }
            (Op::Rust(Rust::Context), &[statement]) => {
                let statement = self.build(statement, true)?;
                Ok(self.focus()?.replaced_by(statement))
            }
            (Op::Meta(meta), _) => self.transform(meta, args),
            _ if !template.has(Flags::SCHEMA) => Ok(template),
            (Op::Forall(_) | Op::Exists(_), &[body]) => {
                self.binders += 1;
                let body = self.term(body);
                self.binders -= 1;
                Ok(template.with_args(&[body?]))
            }
            _ => {
                let is_program = matches!(op, Op::Rust(_) | Op::Pattern(_));
                let holds_term = matches!(op, Op::Rust(Rust::Value(_)));
                let built = args.iter().map(|&arg| self.build(arg, is_program && !holds_term));
                let built = built.collect::<Checked<Vec<Term>>>()?;
                // Blocks get no span, so that paths which reach the same code have the same term.
                let has_span = is_program && op != Op::Rust(Rust::Seq);
                Ok(Term::spanned(op, &built, self.span().filter(|_| has_span)))
            }
        }
    }

    fn modality(&self) -> Checked<(Modality, Term)> {
        Ok(self.found.modality.ok_or("the rule found no modality")?)
    }

    fn focus(&self) -> Checked<&Focus> {
        Ok(self.found.focus.as_ref().ok_or("the rule found no statement")?)
    }

    fn panics(&self, kind: ClaimKind, template: &str) -> Checked<Term> {
        let (modality, post) = self.modality()?;
        let post = post.shifted(self.binders);
        if kind == ClaimKind::Division && self.context.options.ignore_division_by_zero {
            return Ok(Term::bool(true));
        }
        Ok(on_panic(modality, post, self.focus()?, self.claim(kind, template)))
    }

    fn transform(&mut self, meta: Meta, templates: &[Term]) -> Checked<Term> {
        let takes_term = |at: usize| match meta {
            Meta::Fits | Meta::Wrap => at == 0,
            Meta::Subst | Meta::Finished | Meta::Claim(..) | Meta::Definition => true,
            _ => false,
        };
        let mut args = Vec::new();
        for (at, &template) in templates.iter().enumerate() {
            args.push(self.build(template, !takes_term(at))?);
        }
        let int = |of: Term| of.ty().as_int();
        let is_unbounded = |of: Term| *of.ty().kind() == TyKind::Integer;
        let changed = |before: Term, after: Term| (after != before).then_some(after);
        let result = match (meta, args.as_slice()) {
            (Meta::Subst, &[variable, value, target]) => {
                let changes_state = target.has(Flags::UPDATE | Flags::MODALITY);
                require(value.is_rigid() || !changes_state, "the term is not rigid")?;
                require(value.sort() == variable.sort(), "the term has the wrong sort")?;
                matches!(variable.view(), (Op::Symbol(_), []))
                    .then(|| target.abstracted(variable).instantiated(&[value]))
            }
            (Meta::Reference, [place]) => place.reference(),
            (Meta::Length, [place]) => place.length_of_place(),
            (Meta::Min, &[of]) => int(of).map(|int| Term::int(int.min())),
            (Meta::Max, &[of]) => int(of).map(|int| Term::int(int.max())),
            (Meta::Bits, &[of]) => int(of).map(|int| Term::int(int.bits)),
            (Meta::Fits, &[_, of])
                if is_unbounded(of) || self.context.options.integers != Integers::Checked =>
            {
                Some(Term::bool(true))
            }
            (Meta::Fits, &[value, of]) => int(of).map(|int| Term::new(Op::InRange(int), &[value])),
            (Meta::Wrap, &[value, of]) => int(of).map(|int| Term::new(Op::Wrap(int), &[value])),
            (Meta::Uninit, [like]) => Some(Term::uninit(like.ty())),
            (Meta::Matches, &[pattern, place]) => patterns::pattern_matches(pattern, place),
            (Meta::Bindings, &[pattern, place]) => patterns::bindings(pattern, place)
                .map(|statements| Term::block(&statements, Term::empty_block())),
            (Meta::Unfold, &[statement]) => unfold::unfolded(statement, self.context),
            (Meta::FirstArm, &[matching]) => patterns::first_arm(matching),
            (Meta::Inline, &[target, call]) => {
                Some(inline::inlined(target, call, self.modality()?.0.panics, self.context)?)
            }
            (Meta::LoopLabel, [looping]) => looping.args().first().copied(),
            (Meta::LoopBody, [looping]) => looping.args().get(1).copied(),
            (Meta::Panics(kind, template), []) => Some(self.panics(kind, &template)?),
            (Meta::PanicsWith, [panic]) => match panic.as_rust() {
                Some(Rust::Panic(kind, template)) => Some(self.panics(kind, &template)?),
                _ => None,
            },
            (Meta::Finished, &[post]) => Some(match self.modality()?.0.panics {
                Panics::Required => {
                    let claim =
                        Claim::new(ClaimKind::Postcondition, "it can return without a panic", None);
                    Term::bool(false).labelled(claim)
                }
                _ => post,
            }),
            (Meta::Claim(kind, template), [formula]) => {
                Some(formula.labelled(self.claim(kind, &template)))
            }
            (Meta::Definition, &[term]) => {
                Some(definitions::definition(require_proper(term)?, self.context)?)
            }
            (Meta::ApplyOnRigid, &[update, target]) => simplify::apply_on_rigid(update, target),
            (Meta::DropEffectless, &[update, target]) => simplify::drop_effectless(update, target),
            (Meta::DropOverridden, &[update]) => simplify::drop_overridden(update),
            (Meta::Simplify, &[term]) => changed(term, simplify::simplified(term)),
            _ => None,
        };
        Ok(result.ok_or("the rule does not apply here")?)
    }
}
