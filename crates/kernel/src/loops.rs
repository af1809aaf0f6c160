//! The loop invariant rule, for box and diamond.

use rustydl_logic::{Claim, ClaimData, Flags, Op, Rust, Sequent, Term};

use crate::context::{
    Checked, Context, Dependency, Integers, require, require_formula, require_proper,
};
use crate::definitions::typed;
use crate::execution::{Execution, ranges, relabelled};
use crate::footprint::Footprint;
use crate::measure::{is_below, measure};
use crate::simplify::evaluated;
use crate::step::{Branch, LoopSpec};
use crate::unknown::{Unknowns, untraceable};

/// Gives two goals: the invariant holds at first; and from any state in which it holds, a round
/// restores it or leaves the loop for the rest of the program.
///
/// `is_own` says that the program is that of the obligation. Then it started with values of the
/// right types and keeps them, and a missing variant only weakens what the proof shows.
pub(crate) fn by_invariant(
    goal: &Sequent,
    run: &Execution,
    spec: &LoopSpec,
    is_own: bool,
    context: &mut Context,
) -> Checked<Vec<Branch>> {
    let (target, looping) = run.assignment().ok_or("the next statement is no loop")?;
    let (Op::Rust(Rust::Loop(_)), &[label, body, ..]) = looping.view() else {
        return Err("the next statement is no loop".into());
    };
    let annotations =
        [require_formula(spec.invariant)?, require_proper(spec.variant.unwrap_or(spec.invariant))?];
    require(!annotations.iter().any(|it| it.has(Flags::OLD)), "`old` has no meaning here")?;
    let is_own = is_own && !run.focus.is_ghost();
    if spec.variant.is_none() && (run.modality.terminates || run.focus.is_ghost()) {
        require(is_own, "the loop needs a variant")?;
        context.dependencies.push(Dependency::MissingVariant);
    }
    let span = run.focus.user_span();
    let footprint = Footprint::of(body, run.state)?;
    let assumes_ranges = context.options.integers != Integers::Unchecked;
    let proves_ranges = !is_own && context.options.integers == Integers::Checked;

    let mut unknown = Unknowns::new(run.state, context);
    let (mut always, mut unchanged) = (vec![spec.invariant], Vec::new());
    for &place in &footprint.written {
        let content = place.reference.deref_mutable();
        let is_read_again = proves_ranges || place.ty.holds_mut();
        if is_read_again && !place.reference.is_rigid() {
            return Err(untraceable().into());
        }
        if spec.keeps_references {
            let kept = Unknowns::kept(content).into_iter();
            unchanged.extend(kept.map(|part| (part, evaluated(part, run.state))));
        }
        if proves_ranges {
            let claim = Claim::new("invariant", "a value may leave the range of its type", span);
            always.push(typed(content, place.ty).labelled(claim).fold());
        }
        unknown.overwrite(place, spec.keeps_references)?;
    }
    // The body assigns its own variables before it reads them, but an annotation could look.
    for &local in &footprint.locals {
        let is_seen = |term: &Term| term.mentions(Term::var(local));
        if annotations.iter().chain([&run.post]).any(is_seen) {
            let value = unknown.context.fresh_constant(&local.name, local.ty);
            unknown.state = unknown.state.set(local, value).ok_or_else(untraceable)?;
        }
    }
    let assumed = evaluated(spec.invariant, unknown.state);
    let before = spec.variant.map(|variant| evaluated(measure(variant), unknown.state));
    unknown.forget_lenders(&footprint.lent)?;

    let claims = |template: &str| {
        relabelled(Term::all(always.iter().copied()), |claim| match claim {
            Some(claim) if !claim.template.contains("{}") => claim,
            Some(claim) => {
                let kind = if &**claim.kind == "guess" { claim.kind } else { "invariant".into() };
                Claim::of(ClaimData { kind, template: template.into(), ..*claim })
            }
            None => Claim::new("invariant", &template.replace(" `{}`", ""), span),
        })
    };
    let mut after_round = vec![claims("the invariant `{}` is not preserved")];
    // The values from before the round are named, so that they keep their meaning after it.
    let mut named = |name: &str, value: Term| {
        if value.is_rigid() {
            return value;
        }
        let constant = unknown.context.fresh_constant(name, value.sort());
        unknown.facts.push(constant.equals(value));
        constant
    };
    let moved = Claim::new("reference", "a `&mut` may point elsewhere after a round", span);
    for (part, old) in unchanged {
        after_round.push(part.equals(named("reference", old)).labelled(moved));
    }
    if let (Some(variant), Some(before)) = (spec.variant, before) {
        let template = "the variant may not decrease, or go below zero";
        let claim = Claim::new("variant", template, spec.variant_span.or(span));
        after_round.push(is_below(measure(variant), named("variant", before)).labelled(claim));
    }
    let scope = Term::rust(Rust::LoopScope, &[label, target, body, Term::all(after_round)]);

    let initially = evaluated(claims("the invariant `{}` may not hold on entry"), run.state);
    let known = [
        ranges(if assumes_ranges { &unknown.ranges } else { &[] }),
        ranges(&unknown.facts),
        (assumed, Some(Claim::new("invariant", "the invariant", span))),
    ];
    let round = run.continued(unknown.state, scope.at(looping.span()));
    Ok(vec![
        run.branch(goal, "invariant initially valid", &[], initially)?,
        run.branch(goal, "invariant preserved and used", &known, round)?,
    ])
}
