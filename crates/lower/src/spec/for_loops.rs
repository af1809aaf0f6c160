//! `for` loops. Where the items can be counted in advance, the loop runs over a counter and the
//! iterator stays as it is, so the counter's bounds are all that has to be supplied.

use rustydl_logic::{BinOp, Claim, ClaimKind, Flags, Pattern, Rust, Term, Ty};

use super::ghost::declared;
use super::loops::Annotations;
use super::markers::{self, Marker};
use crate::items::ItemKind;
use crate::lower::{Lowered, Lowering, sequence, temporary};
use crate::resolve::TraitRef;
use crate::thir::{Body, ExprId, ExprKind, Pat, PatKind, Scope, Stmt};
use crate::types::{DefId, Head, Type};

/// The parts of `for pattern in .. { body }`.
struct ForLoop<'b> {
    /// The call of `into_iter`.
    iterator: ExprId,
    /// The call of `next`.
    next: ExprId,
    scope: Scope,
    pattern: &'b Pat,
    body: ExprId,
}

impl<'b> ForLoop<'b> {
    fn at(body: &'b Body, id: ExprId) -> Option<ForLoop<'b>> {
        let kind = |id| &body[body.peel(id)].kind;
        let ExprKind::Match { scrutinee, arms, .. } = kind(id) else { return None };
        let ExprKind::Loop { scope, body: round } = kind(arms.first()?.body) else { return None };
        let [Stmt::Expr(step)] = markers::block(body, *round)?.stmts[..] else { return None };
        let ExprKind::Match { scrutinee: next, arms, .. } = kind(step) else { return None };
        let [_, some] = &arms[..] else { return None };
        let PatKind::Fields { fields, .. } = &some.pattern.kind else { return None };
        let pattern = &fields.first()?.1;
        Some(ForLoop { iterator: *scrutinee, next: *next, scope: *scope, pattern, body: some.body })
    }
}

/// How the rounds of a loop get their items.
struct Rounds {
    counter: Term,
    /// The first value of the counter.
    start: Term,
    source: Source,
}

enum Source {
    /// The rounds go on while the counter is below `end`. The item depends on the counter.
    Counted { end: Term, item: Term },
    /// The rounds go on while `position` is below `end`, and skip those whose item is `None`.
    Sifted { position: Term, end: Term, item: Term },
    /// A call of `next`.
    Next(Term),
}

impl Lowering<'_> {
    pub(super) fn for_loop(&mut self, id: ExprId) -> Option<Lowered<Term>> {
        ForLoop::at(self.body, id).map(|parts| self.lower_for_loop(&parts))
    }

    fn lower_for_loop(&mut self, parts: &ForLoop) -> Lowered<Term> {
        let mut setup = Vec::new();
        let Rounds { counter, start, source } = self.rounds(parts, &mut setup)?;
        let pattern = self.pattern(parts.pattern)?;
        let finished = counter.minus(start).fold();

        // What the body starts with is claimed before the round takes its item.
        let block = markers::block(self.body, parts.body);
        let leading = block.into_iter().flat_map(|block| markers::leading(self.body, block));
        let on_loop: Vec<Marker> = leading.take_while(|marker| marker.is_on_loop()).collect();
        self.spec.iterations.push(finished);
        let mut claims = self.annotations(&on_loop)?;
        for claim in [&mut claims.invariant, &mut claims.variant].into_iter().flatten() {
            *claim = self.at_next_item(*claim, pattern, &source)?;
        }
        let mut outer = std::mem::take(&mut self.spec.in_body);
        let (mut skipped, mut first) = (on_loop.len(), Vec::new());
        while let Some(marker) =
            block.and_then(|block| body_marker(self.body, block.stmts.get(skipped)?))
            && matches!(source, Source::Counted { .. })
        {
            let statement = self.in_loop_body(marker)?;
            let in_body = &mut self.spec.in_body;
            if let Some(assertion) = in_body.invariants.pop_if(|last| *last == statement) {
                let claim = self.at_next_item(assertion.args()[0], pattern, &source)?;
                first.push(assertion.with_args(&[claim]));
                self.spec.in_body.invariants.extend(first.last());
            }
            // The counter is a better measure than any that is written.
            self.spec.in_body.variant = None;
            skipped += 1;
        }
        self.spec.iterations.pop();

        self.spec.iterations.push(finished.minus(Term::int(1)).fold());
        let (tag, body) = self.targeted(parts.scope, |this| match block {
            Some(block) if skipped > 0 => this.block_from(block, skipped, Ty::unit()),
            _ => this.branch(parts.body),
        })?;
        self.spec.iterations.pop();
        std::mem::swap(&mut self.spec.in_body, &mut outer);

        let is_counted = !matches!(source, Source::Next(_))
            || [body].iter().chain(&claims.invariant).any(|part| part.mentions(counter));
        let advance = Term::assign(counter, counter.plus(Term::int(1)).as_program(counter.ty()));
        let stop = self.node(Rust::Break, &[tag, Term::empty_block()]);
        let mut bounds = Vec::new();
        if is_counted {
            setup.extend(counter.as_var().map(|var| Term::let_var(var, start.as_program(var.ty))));
            bounds.push(start.at_most(counter));
        }
        let round = match source {
            Source::Counted { end, item } => {
                // A `ref mut` borrows the item, which may be no more than a copy of the counter.
                let item = if pattern.has(Flags::WRITES) { temporary(item) } else { item };
                bounds.push(counter.at_most(end).or(counter.equals(start)));
                claims.variant = claims.variant.or(Some(end.minus(counter)));
                let as_program = |term: Term| {
                    if term.as_var().is_some() { term } else { term.as_program(counter.ty()) }
                };
                let more = self.node(Rust::Binary(BinOp::Lt), &[counter, as_program(end)]);
                if first.is_empty() && !outer.invariants.is_empty() && claims.invariant.is_none() {
                    // A later `body_invariant!` needs to know which item the round has.
                    let previous = counter.minus(Term::int(1)).as_program(counter.ty());
                    let item = item.replace(&mut |part| (part == counter).then_some(previous));
                    outer.known.push(start.less(counter));
                    first.extend([advance, self.node(Rust::Let, &[pattern, item])]);
                } else {
                    first.extend([self.node(Rust::Let, &[pattern, item]), advance]);
                }
                self.node(Rust::If, &[more, Term::block(&first, body), stop])
            }
            Source::Sifted { position, end, item } => {
                bounds.extend([counter.at_most(position), position.at_most(end)]);
                claims.variant = claims.variant.or(Some(end.minus(position)));
                let item = self.store(item, &mut first);
                let next = position.plus(Term::int(1)).as_program(position.ty());
                first.push(Term::assign(position, next));
                let some = Term::pattern(Pattern::Variant(item.ty(), 1), &[pattern]);
                let (test, body) =
                    (self.node(Rust::Test, &[some, item]), Term::block(&[advance], body));
                let round = self.node(Rust::If, &[test, body, Term::empty_block()]);
                let more = self.node(Rust::Binary(BinOp::Lt), &[position, end]);
                self.node(Rust::If, &[more, Term::block(&first, round), stop])
            }
            Source::Next(next) => {
                let some = Term::pattern(Pattern::Variant(next.ty(), 1), &[pattern]);
                let body = if is_counted { Term::block(&[advance], body) } else { body };
                self.node(Rust::If, &[self.node(Rust::Test, &[some, next]), body, stop])
            }
        };
        let claim = Claim::new(ClaimKind::Supplied, "the bounds of this `for` loop", self.span());
        let supplied = Term::all(bounds.into_iter().map(|bound| bound.labelled(claim)));
        let claims = Annotations { supplied, ..claims };
        Ok(sequence(&setup, self.finished_loop(Ty::unit(), tag, round, claims, &outer)))
    }

    /// `claim` with the variables of the pattern standing for the next item.
    fn at_next_item(&self, claim: Term, pattern: Term, source: &Source) -> Lowered<Term> {
        let named = declared(pattern).into_iter().find(|&var| claim.mentions(Term::var(var)));
        match (named, source) {
            (None, _) => Ok(claim),
            (_, Source::Counted { item, .. }) => {
                let binding = Term::rust(Rust::Let, &[pattern, temporary(*item)]);
                self.evaluated(Term::block(&[binding], claim.as_program(claim.sort())), None)
            }
            (Some(variable), _) => self.unsupported(format!(
                "`{}` in an invariant, where the iterator's next item is not known; use \
                 `iterations()`",
                variable.name
            )),
        }
    }

    fn rounds(&mut self, parts: &ForLoop, setup: &mut Vec<Term>) -> Lowered<Rounds> {
        let ty = self.resolved(self.body[parts.iterator].ty);
        // An iterator's `into_iter` gives itself.
        let iterator = match self.called(self.body.peel(parts.iterator)) {
            Some((_, &[given])) if self.resolved(self.body[given].ty) == ty => given,
            _ => parts.iterator,
        };
        let iterator = self.value(iterator)?;
        if is_range(&ty) {
            return Ok(self.range(iterator, parts.pattern, setup));
        }
        let variable = self.fresh("iter", iterator.ty());
        setup.push(Term::let_var(variable, iterator).at(self.span()));
        let iterator = Term::var(variable);
        let counter = Term::var(self.fresh("iterations", Ty::integer()));
        let args = std::slice::from_ref(&ty);
        let indexed = self.indexed_methods(&ty);
        let sifted = || self.model_methods(&ty, "Sifted", ["candidates", "candidate"]);
        let source = match indexed.clone().or_else(sifted) {
            Some([length, at]) => {
                let length = self.call_by_path(&length, args, &[self.borrow(false, iterator)])?;
                let end = self.fresh("length", Ty::integer());
                setup.push(Term::let_var(end, length).at(self.span()));
                let end = Term::var(end);
                if indexed.is_some() {
                    Source::Counted {
                        end,
                        item: self.call_by_path(&at, args, &[iterator, counter])?,
                    }
                } else {
                    let position = self.fresh("position", Ty::integer());
                    setup.push(Term::let_var(position, Term::int(0).as_program(position.ty)));
                    let position = Term::var(position);
                    let item = self.call_by_path(&at, args, &[iterator, position])?;
                    Source::Sifted { position, end, item }
                }
            }
            None => {
                let next = DefId::known("core::iter::traits::iterator::Iterator::next");
                let item = self.ty(self.body[parts.next].ty)?;
                Source::Next(self.apply(&next, args, &[self.borrow(true, iterator)], item)?)
            }
        };
        Ok(Rounds { counter, start: Term::int(0), source })
    }

    /// Over `start..end` the counter is the item.
    fn range(&mut self, range: Term, pattern: &Pat, setup: &mut Vec<Term>) -> Rounds {
        let bounds = match range.as_rust() {
            Some(Rust::Construct(..)) => [range.args()[0], range.args()[1]],
            _ => {
                let range = self.store(range, setup);
                [self.field(range, 0), self.field(range, 1)]
            }
        };
        let ty = bounds[0].ty();
        let mut fixed = |name, bound: Term| match bound.value() {
            Some(constant) if constant.is_rigid() => constant,
            _ => {
                let variable = self.fresh(name, ty);
                setup.push(Term::let_var(variable, bound).at(self.span()));
                Term::var(variable)
            }
        };
        let (start, end) = (fixed("start", bounds[0]), fixed("end", bounds[1]));
        let name = match &pattern.kind {
            PatKind::Binding { name, .. } => name,
            _ => "next",
        };
        let counter = Term::var(self.fresh(name, ty));
        Rounds { counter, start, source: Source::Counted { end, item: counter } }
    }

    /// `length` and `at` of the models' trait `Indexed`, if the iterator implements it.
    pub(super) fn indexed_methods(&self, iterator: &Type) -> Option<[DefId; 2]> {
        self.model_methods(iterator, "Indexed", ["length", "at"])
    }

    fn model_methods(&self, iterator: &Type, name: &str, methods: [&str; 2]) -> Option<[DefId; 2]> {
        let crates = self.lowerer.crates();
        let of_trait = crates.bodies_named(methods[1]).iter().find_map(|def| {
            match crates.kind(crates.container(def)?)? {
                ItemKind::Impl { of_trait: Some(bound), .. } => Some(&bound.of_trait)
                    .filter(|of_trait| of_trait.is_model() && of_trait.name() == name),
                _ => None,
            }
        })?;
        let goal = TraitRef { of_trait: of_trait.clone(), args: vec![iterator.clone()] };
        let method = |name| crates.member(of_trait, name).cloned();
        self.resolver().surely_holds(&goal).then_some([method(methods[0])?, method(methods[1])?])
    }
}

/// The marker of a `body_invariant!` or `body_variant!`, which stands in a block of its own.
fn body_marker<'b>(body: &'b Body, stmt: &Stmt) -> Option<Marker<'b>> {
    let Stmt::Expr(id) = stmt else { return None };
    let block = markers::block(body, *id).filter(|block| block.stmts.len() == 1)?;
    let marker = markers::leading(body, block).next().filter(|_| block.value.is_none())?;
    marker.kind.starts_with("body_").then_some(marker)
}

/// Whether it is the type of `a..b` over integers.
pub(super) fn is_range(ty: &Type) -> bool {
    matches!(ty.parts(), (Head::Adt(def), [item])
        if def.is_model() && def.name() == "Range" && matches!(item.head(), Head::Int(_)))
}
