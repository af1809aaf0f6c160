//! The loop invariant rule, for box and diamond.

use rustydl_logic::{Claim, ClaimData, ClaimKind, Flags, Op, Rust, Sequent, Span, Term, Var};

use crate::borrows::footprint::Footprint;
use crate::borrows::history::History;
use crate::borrows::places::{Place, both, is_nowhere, outermost, reachable, untraceable};
use crate::borrows::stand_ins;
use crate::borrows::unknown::{Keeps, Unknowns};
use crate::context::{
    Checked, Context, Dependency, Integers, require, require_formula, require_proper,
};
use crate::rules::definitions::typed;
use crate::rules::execution::{Execution, ranges, relabelled};
use crate::rules::measure::{is_below, measure};
use crate::rules::simplify::evaluated;
use crate::step::{Branch, LoopSpec};

/// The invariant holds at first; and from any state in which it holds, a round restores it or leaves
/// the loop for the rest of the program.
///
/// ```text
/// Γ ⟹ {U} inv
/// Γ, {U}{A} inv ⟹ {U}{A} ⟨π loop_scope!(body, inv ∧ variant < its value before) ω⟩ φ
/// ──────────────────────────────────────────────────────────────────────────────────
/// Γ ⟹ {U} ⟨π loop { body } ω⟩ φ
/// ```
///
/// `A` havocs each place that the body can write, so `{U}{A}` stands for the state at the head of
/// any round, and the rule is an induction on the number of rounds.
pub(crate) fn by_invariant(
    goal: &Sequent,
    run: &Execution,
    spec: &LoopSpec,
    history: &History,
    context: &mut Context,
) -> Checked<Vec<Branch>> {
    let (target, looping) = run.assignment().ok_or("the next statement is no loop")?;
    let (Op::Rust(Rust::Loop(_)), &[label, body, ..]) = looping.view() else {
        return Err("the next statement is no loop".into());
    };
    let annotations =
        [require_formula(spec.invariant)?, require_proper(spec.variant.unwrap_or(spec.invariant))?];
    require(!annotations.iter().any(|it| it.has(Flags::OLD)), "`old` has no meaning here")?;
    // In the function's own code, a missing variant only weakens what the proof shows.
    let is_own = history.is_own && !run.focus.is_ghost();
    if spec.variant.is_none() && (run.modality.terminates || run.focus.is_ghost()) {
        require(is_own, "the loop needs a variant")?;
        context.dependencies.push(Dependency::MissingVariant);
    }
    let mut head = Head {
        run,
        history,
        footprint: Footprint::of(body, run.state)?,
        proves_ranges: !is_own && context.options.integers == Integers::Checked,
        span: run.focus.user_span(),
        unknown: Unknowns::new(run.state, context),
    };
    let invariant = Term::all([spec.invariant, head.ranges_to_show()?]);
    let keeps = if spec.keeps_references { Keeps::Holders } else { Keeps::Nothing };
    head.footprint.written.clone().into_iter().try_for_each(|place| head.havoc(place, keeps))?;
    head.havoc_visible_locals(&annotations)?;
    let assumed = evaluated(spec.invariant, head.unknown.state);
    let before = spec.variant.map(|variant| evaluated(measure(variant), head.unknown.state));
    let invariant = Term::all([invariant, head.types_of_moved_reads(&annotations)?]);
    head.forget_owners(&annotations, is_own)?;

    let scope = [label, target, body, head.after_round(invariant, spec, before)];
    let scope = Term::rust(Rust::LoopScope, &scope).at(looping.span());
    Ok(vec![head.holds_on_entry(goal, invariant)?, head.any_round(goal, assumed, scope)?])
}

/// The state at the head of an arbitrary round, while it is being made.
struct Head<'a> {
    run: &'a Execution,
    history: &'a History,
    footprint: Footprint,
    /// Only the function's own code is known to keep values within their types.
    proves_ranges: bool,
    span: Option<Span>,
    unknown: Unknowns<'a>,
}

impl Head<'_> {
    fn holds_on_entry(&self, goal: &Sequent, invariant: Term) -> Checked<Branch> {
        let claim = self.claim(invariant, "the invariant `{}` may not hold on entry");
        self.run.branch(goal, "invariant initially valid", &[], evaluated(claim, self.run.state))
    }

    fn any_round(&self, goal: &Sequent, invariant: Term, scope: Term) -> Checked<Branch> {
        let assumes_ranges = self.unknown.context.options.integers != Integers::Unchecked;
        let known = [
            ranges(if assumes_ranges { &self.unknown.ranges } else { &[] }),
            ranges(&self.unknown.facts),
            (invariant, Some(Claim::new(ClaimKind::Invariant, "the invariant", self.span))),
        ];
        let round = self.run.continued(self.unknown.state, scope);
        self.run.branch(goal, "invariant preserved and used", &known, round)
    }

    /// What a round that continues must show. `before` is the variant's value at its head.
    fn after_round(&mut self, invariant: Term, spec: &LoopSpec, before: Option<Term>) -> Term {
        let mut claims = vec![self.claim(invariant, "the invariant `{}` is not preserved")];
        if spec.keeps_references {
            claims.push(self.references_stay());
        }
        if let (Some(variant), Some(before)) = (spec.variant, before) {
            let template = "the variant may not decrease, or go below zero";
            let claim = Claim::new(ClaimKind::Variant, template, spec.variant_span.or(self.span));
            claims.push(is_below(measure(variant), self.named("variant", before)).labelled(claim));
        }
        Term::all(claims)
    }

    /// The part of the invariant that justifies the ranges which are assumed.
    fn ranges_to_show(&self) -> Checked<Term> {
        let claim =
            Claim::new(ClaimKind::Invariant, "a value may leave the range of its type", self.span);
        let mut claims = Vec::new();
        for place in &self.footprint.written {
            let is_read_again = self.proves_ranges || place.ty.holds_mut();
            if is_read_again && !place.reference.is_rigid() {
                return Err(untraceable().into());
            }
            if self.proves_ranges {
                let in_type = typed(place.reference.deref_mutable(), place.ty);
                claims.push(in_type.labelled(claim).fold());
            }
        }
        Ok(Term::all(claims))
    }

    /// A stand-in is taken to hold a value of its type. Only running code is sure to read through a
    /// reference that still lends one, so where an annotation reads, that is shown.
    fn types_of_moved_reads(&self, annotations: &[Term]) -> Checked<Term> {
        let mut references = Vec::new();
        for annotation in annotations.iter().filter(|_| !self.unknown.lenders.is_empty()) {
            annotation.walk(|part| {
                if let (Op::DerefM, &[reference]) = part.view()
                    && !references.contains(&reference)
                {
                    references.push(reference);
                }
                part.has(Flags::DEREF_MUT)
            });
        }
        let template = "a `&mut` that the invariant reads through may have ended";
        let (claim, mut claims) =
            (Claim::new(ClaimKind::Invariant, template, self.span), Vec::new());
        for reference in references {
            let value = evaluated(reference, self.unknown.state);
            let mut lenders = self.unknown.lenders.iter().map(|lender| lender.variable);
            let Some(lender) = lenders.find(|&it| value.mentions(Term::var(it))) else { continue };
            let exists = path_exists(reference).filter(|_| reference.loose() == 0);
            if exists.is_none() || lenders.any(|it| value.mentions(Term::var(it))) {
                return Err(untraceable().into());
            }
            let in_type = typed(reference.deref_mutable(), lender.ty);
            claims
                .extend(exists.map(|exists| exists.implies(in_type).fold().labelled(claim).fold()));
        }
        Ok(Term::all(claims))
    }

    /// The footprint also follows references that are dead, and variables that have no value yet.
    /// Such a place keeps what it holds, which need not be a value of its type.
    fn havoc(&mut self, place: Place, keeps: Keeps) -> Checked<()> {
        let state = self.unknown.state;
        let valid = place.validity(state).ok_or_else(untraceable)?;
        let old = state.read(place.reference).ok_or_else(untraceable)?;
        let may_be_unassigned = place.root().is_none_or(|root| {
            is_nowhere(root)
                || self.history.declared.contains(&root)
                || self.footprint.rebound.contains(&root)
                || has_no_value(self.run.state.get(root)) && !self.proves_ranges
        });
        let was_typed = match may_be_unassigned {
            false => Term::bool(true),
            // `InType` does not look behind a reference.
            true if place.ty.holds_mut() => Term::bool(false),
            true => typed(old, place.ty),
        };
        let place = Place { condition: both(place.condition, valid.variants), ..place };
        self.unknown.havoc(place, keeps, both(valid.indices, was_typed))
    }

    /// The body assigns its own variables before it reads them, but a formula could look.
    fn havoc_visible_locals(&mut self, annotations: &[Term]) -> Checked<()> {
        let formulas = || annotations.iter().copied().chain([self.run.post]);
        let state = self.unknown.state;
        let reads_anywhere = |it: Term| evaluated(it, state).has(Flags::DEREF_MUT);
        let sees_all = !self.history.is_own || annotations.iter().copied().any(reads_anywhere);
        for &local in &self.footprint.locals {
            if sees_all || formulas().any(|it| it.mentions(Term::var(local))) {
                let value = self.unknown.context.fresh_constant(&local.name, local.ty);
                self.unknown.state =
                    self.unknown.state.set(local, value).ok_or_else(untraceable)?;
            }
        }
        Ok(())
    }

    /// The references that the loop moves have got stand-ins.
    fn forget_owners(&mut self, annotations: &[Term], is_own: bool) -> Checked<()> {
        if self.unknown.lenders.is_empty() {
            return Ok(());
        }
        let untyped = self.unknown.lenders.iter().filter(|it| it.is_typed != Term::bool(true));
        self.unknown.context.unassigned.extend(untyped.map(|lender| lender.variable));
        let mut candidates = self.footprint.lent.clone();
        for &holder in self.footprint.written.iter().filter(|place| place.ty.holds_mut()) {
            // It may still point to where it did before the loop.
            let value = self.run.state.read(holder.reference).ok_or_else(untraceable)?;
            let targets = reachable([(value, holder.ty)], self.run.state)?;
            if self.may_have_lent(holder) {
                stand_ins::check_no_reborrow(self.run, &targets, self.unknown.state)?;
            }
            candidates.extend(targets);
        }
        let candidates = outermost(&candidates);
        let owners = stand_ins::owners(&self.unknown, &candidates, false);
        stand_ins::admit(self.run, &self.unknown, &owners, is_own)?;
        if annotations.iter().any(|&it| stand_ins::depends_on_places(it) || it.has(Flags::UPDATE)) {
            stand_ins::refuse(self.run, "beside an invariant that compares references")?;
        }
        owners.into_iter().try_for_each(|place| self.havoc(place, Keeps::References))?;
        stand_ins::forget_lent_stand_ins(&mut self.unknown)
    }

    /// Whether a reference may have been borrowed from one that the place holds.
    fn may_have_lent(&self, holder: Place) -> bool {
        // A variable that the loop reaches through a reference has been borrowed itself.
        let is_named = |root: Var| self.run.focus.statement.mentions(Term::var(root));
        holder.root().is_none_or(|root| !is_named(root) || self.history.reborrowed.contains(&root))
    }

    /// That a round leaves the references in what it writes as they were before the loop.
    fn references_stay(&mut self) -> Term {
        let moved = Claim::new(
            ClaimKind::Reference,
            "a `&mut` may point elsewhere after a round",
            self.span,
        );
        let contents = self.footprint.written.iter().map(|place| place.reference.deref_mutable());
        let parts: Vec<Term> = contents.flat_map(Term::reference_holders).collect();
        Term::all(parts.into_iter().map(|part| {
            part.equals(self.named("reference", evaluated(part, self.run.state))).labelled(moved)
        }))
    }

    /// A term that has this value in every state, so that it keeps its meaning after the round.
    fn named(&mut self, name: &str, value: Term) -> Term {
        if value.is_rigid() {
            return value;
        }
        let constant = self.unknown.context.fresh_constant(name, value.sort());
        self.unknown.facts.push(constant.equals(value));
        constant
    }

    fn claim(&self, invariant: Term, template: &str) -> Term {
        relabelled(invariant, |claim| match claim {
            Some(claim) if !claim.template.contains("{}") => claim,
            Some(claim) => {
                let kind = match claim.kind {
                    ClaimKind::Guess => ClaimKind::Guess,
                    _ => ClaimKind::Invariant,
                };
                Claim::of(ClaimData { kind, template: template.into(), ..*claim })
            }
            None => Claim::new(ClaimKind::Invariant, &template.replace(" `{}`", ""), self.span),
        })
    }
}

/// That the variants are there through which a path leads from a variable. `None` for other terms.
fn path_exists(path: Term) -> Option<Term> {
    match path.view() {
        (Op::Var(_), _) => Some(Term::bool(true)),
        (Op::Select(field), &[whole]) => {
            Some(both(path_exists(whole)?, whole.is_variant(field.variant).fold()))
        }
        (Op::DerefM | Op::DerefS, &[reference]) => path_exists(reference),
        (Op::Get, &[whole, index]) if index.as_int().is_some() => path_exists(whole),
        _ => None,
    }
}

/// Whether, on some path, nothing was ever assigned.
fn has_no_value(value: Term) -> bool {
    let mut found = false;
    value.walk(|term| {
        found |= matches!(term.op(), Op::Uninit(_) | Op::Var(_)) && term.sort() == value.sort();
        term.op() == Op::Ite
    });
    found
}
