//! Prusti's `body_invariant!`, which holds where it stands and not at the head of its loop.
//!
//! `loop { before; body_invariant!(i); after }` becomes `before; loop { after; before }` with the
//! invariant `i`. If some round can miss it, or a variable of `before` is still lent there, it stays
//! an assertion.

use rustydl_logic::{
    Claim, ClaimKind, Flags, FunctionKind, Op, Rust, Term, TermMap, Trust, Ty, TyKind, Var,
};

use super::contracts::both;
use super::ghost::declared;
use super::loops::{Annotations, INVARIANT};
use super::markers::Marker;
use crate::lower::{Lowered, Lowering, any, writes};

#[derive(Default)]
pub(super) struct InBody {
    /// The assertions that stand for the invariants.
    pub invariants: Vec<Term>,
    pub variant: Option<Term>,
    /// What else holds where they stand.
    pub known: Vec<Term>,
}

/// A loop's body, cut at its invariants.
struct Cut {
    /// What comes before them, with `hole()` in their place.
    before: Term,
    /// The tests and bindings on the way to them, since the last write.
    steps: Vec<Term>,
    invariant: Term,
    after: Term,
}

fn hole() -> Term {
    Term::rust(Rust::Context, &[Term::empty_block()])
}

impl Lowering<'_> {
    pub(super) fn in_loop_body(&mut self, marker: Marker) -> Lowered<Term> {
        if marker.kind == "body_variant" {
            self.spec.in_body.variant = Some(self.measure(marker.payload)?);
            return Ok(Term::empty_block());
        }
        let claims = self.claims(marker.payload, ClaimKind::Invariant, INVARIANT)?;
        let assertion = self.statement_about(Rust::Assert, claims, marker.payload);
        self.spec.in_body.invariants.push(assertion);
        Ok(assertion)
    }

    pub(super) fn finished_loop(
        &mut self,
        ty: Ty,
        tag: Term,
        body: Term,
        claims: Annotations,
        in_body: &InBody,
    ) -> Term {
        let is_possible = claims.invariant.is_none() && !in_body.invariants.is_empty();
        let cut = is_possible.then(|| cut(body, &in_body.invariants)).flatten();
        let repeats = |part: Term| part.as_rust() == Some(Rust::Continue) && part.args()[0] == tag;
        // The next round would take over a variable that may have no value.
        let is_bare = |part: Term| part.as_rust() == Some(Rust::Declare);
        let can_repeat = |before: Term| !any(before, repeats) && !any(before, is_bare);
        let Some(cut) = cut.filter(|cut| can_repeat(cut.before) && !self.lends_across(cut)) else {
            return self.plain_loop(ty, tag, body, claims);
        };
        let fill =
            |before: Term, rest| before.replace(&mut |part| (part == hole()).then_some(rest));

        let round = self.fresh_tag();
        let leave_round =
            |part: Term| self.node(Rust::Break, &[round, Term::empty_block()]).at(part.span());
        let mut after = cut.after.replace(&mut |part| repeats(part).then(|| leave_round(part)));
        if after != cut.after {
            after = self.node(Rust::Labeled(Ty::unit()), &[round, after]);
        }

        // The second copy has variables of its own, whose values the next round takes over.
        let (mut renaming, mut updates) = (TermMap::default(), Vec::new());
        for variable in declared(cut.before).into_iter().map(Term::var) {
            let Some(var) = variable.as_var().filter(|_| !renaming.contains_key(&variable)) else {
                continue;
            };
            let copy = Term::var(self.fresh(&var.name, var.ty));
            renaming.insert(variable, copy);
            if after.mentions(variable) || cut.invariant.mentions(variable) {
                updates.push(Term::assign(variable, copy));
            }
        }
        let is_kept = |fact: &Term| {
            let stale =
                |variable: &Term| !after.mentions(*variable) && !cut.invariant.mentions(*variable);
            !renaming.keys().any(|variable| fact.mentions(*variable) && stale(variable))
        };
        let known = Term::all(self.facts(&cut.steps, in_body).into_iter().filter(is_kept));
        let again = cut.before.replace(&mut |part| renaming.get(&part).copied());
        let again = fill(again, Term::block(&updates, Term::empty_block()));

        let claims = Annotations {
            invariant: Some(cut.invariant),
            supplied: both(claims.supplied, known),
            variant: in_body.variant.or(claims.variant),
        };
        let inner = self.fresh_tag();
        let rounds = self.plain_loop(Ty::never(), inner, Term::block(&[after], again), claims);
        self.node(Rust::Labeled(ty), &[tag, fill(cut.before, rounds)])
    }

    /// Whether a variable of `before` may be borrowed at the invariants and be named later. The
    /// borrow in the second copy of `before` would point to that copy's variable instead.
    fn lends_across(&self, cut: &Cut) -> bool {
        let is_named_later =
            |variable: Term| cut.after.mentions(variable) || cut.invariant.mentions(variable);
        let is_opaque = |ty: Ty| matches!(ty.kind(), TyKind::Opaque(_));
        let can_hold = |ty: Ty| ty.holds_mut() || ty.contains(is_opaque);
        // A parameter outlives every local variable, and so holds no borrow of one.
        let carries = |part: Term| {
            part.as_var().is_some_and(|var| can_hold(var.ty) && !self.params.contains(&var))
                && is_named_later(part)
        };
        let own = declared(cut.before);
        let is_copied = |lender: &Var| own.contains(lender) && is_named_later(Term::var(*lender));
        lenders(cut.before).iter().any(is_copied) && any(cut.before, carries)
    }

    /// What each test and binding says, where a formula can say it.
    fn facts(&self, steps: &[Term], in_body: &InBody) -> Vec<Term> {
        let is_opaque = |part: Term| {
            matches!(part.as_rust(), Some(Rust::Call(callee))
                if callee.kind == FunctionKind::Program && callee.trust != Trust::Model)
        };
        let claim =
            Claim::new(ClaimKind::Supplied, "what is known at this `body_invariant!`", self.span());
        let mut facts = in_body.known.clone();
        for &step in steps.iter().filter(|&&step| !any(step, is_opaque)) {
            if step.ty() == Ty::bool() {
                facts.extend(self.evaluated(step, None));
            }
            let binds = matches!(step.as_rust(), Some(Rust::Let | Rust::Test));
            for variable in if binds { declared(step.args()[0]) } else { Vec::new() } {
                let value = self.evaluated(Term::block(&[step], Term::var(variable)), None);
                facts.extend(value.map(|value| Term::var(variable).equals(value)));
            }
        }
        facts.into_iter().map(|fact| fact.labelled(claim)).collect()
    }
}

/// The variable that a place is part of, unless the place lies behind a reference.
fn owner(place: Term) -> Option<Var> {
    match place.view() {
        (Op::Rust(Rust::Field(_) | Rust::Index | Rust::At | Rust::Range), [base, ..]) => {
            owner(*base)
        }
        _ => place.as_var(),
    }
}

/// The variables of which the program borrows a part mutably.
fn lenders(program: Term) -> Vec<Var> {
    let mut lenders = Vec::new();
    program.walk(|part| {
        let lent = match part.view() {
            (Op::Rust(Rust::BorrowMut), &[place]) => Some(place),
            (Op::Rust(Rust::Let | Rust::Test), &[pattern, place]) => {
                pattern.has(Flags::WRITES).then_some(place)
            }
            (Op::Rust(Rust::Match), [place, arms @ ..]) => {
                arms.iter().any(|arm| arm.args()[0].has(Flags::WRITES)).then_some(*place)
            }
            _ => None,
        };
        lenders.extend(lent.and_then(owner));
        true
    });
    lenders
}

fn statements(mut block: Term, all: &mut Vec<Term>) {
    while let (Op::Rust(Rust::Seq), &[first, rest]) = block.view() {
        statements(first, all);
        block = rest;
    }
    if block != Term::empty_block() {
        all.push(block);
    }
}

/// `None` unless every way through `body` meets the invariants or jumps away.
fn cut(body: Term, invariants: &[Term]) -> Option<Cut> {
    let mut all = Vec::new();
    statements(body, &mut all);
    let holds_one = |part: Term| invariants.iter().any(|&invariant| part.mentions(invariant));
    let (earlier, rest) = all.split_at(all.iter().position(|&part| holds_one(part))?);
    let count = rest.iter().take_while(|part| invariants.contains(part)).count();
    let mut cut = match rest {
        _ if count > 0 => Cut {
            before: hole(),
            steps: Vec::new(),
            invariant: rest[..count].iter().map(|part| part.args()[0]).fold(Term::bool(true), both),
            after: Term::block(&rest[count..], Term::empty_block()),
        },
        [branch] if branch.as_rust() == Some(Rust::If) => {
            let &[test, then, otherwise] = branch.args() else { return None };
            let mut cut = self::cut(then, invariants).filter(|_| jumps_away(otherwise))?;
            cut.note(test);
            Cut { before: branch.with_args(&[test, cut.before, otherwise]), ..cut }
        }
        _ => return None,
    };
    for &statement in earlier.iter().rev() {
        cut.note(match statement.view() {
            (Op::Rust(Rust::If), &[test, then, otherwise]) if !writes(statement) => {
                match (jumps_away(then), jumps_away(otherwise)) {
                    (true, false) => Term::rust(Rust::Not, &[test]),
                    (false, true) => test,
                    _ => statement,
                }
            }
            _ => statement,
        });
        cut.before = Term::block(&[statement], cut.before);
    }
    Some(cut)
}

fn jumps_away(branch: Term) -> bool {
    branch.ty() == Ty::never()
}

impl Cut {
    /// Takes in a step that comes just ahead of `before`.
    fn note(&mut self, step: Term) {
        if !writes(step) && !writes(self.before) {
            self.steps.push(step);
        }
    }
}
