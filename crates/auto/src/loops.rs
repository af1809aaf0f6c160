//! Whether a loop is unrolled or gets an invariant, and which.

use rustydl_kernel::{Execution, GoalId, LoopSpec, Position, State, Step, evaluated};
use rustydl_logic::{Claim, ClaimKind, Op, Rust, Term};

use crate::guess::Guesses;
use crate::plan::{Approach, CostlyLoop};
use crate::prover::Prover;
use crate::sketch::Sketch;
use crate::{Macro, Stop};

/// Costly unrolling is broken off only with this many rounds done and as many to come.
const MIDWAY: u32 = 4;
/// A loop with at most this many rounds in sight is unrolled at the first attempt.
const SHORT: u32 = 64;
/// One with more than this is never unrolled to its end.
const LONG: u32 = 10_000;
const MAX_ROUNDS: u32 = 1_100;
const MAX_UNBOUNDED: u32 = 12;
const MAX_UNBOUNDED_WHEN_UNROLLING: u32 = 300;

fn annotation(node: Term) -> Option<Term> {
    match node.view() {
        (Op::Rust(Rust::Absent), _) => None,
        (Op::Rust(Rust::Value(_)), &[term]) => Some(term),
        _ => Some(node),
    }
}

/// What the source says about a loop.
pub fn written_spec(looping: Term) -> LoopSpec {
    LoopSpec {
        invariant: annotation(looping.args()[2]).unwrap_or(Term::bool(true)),
        variant: annotation(looping.args()[3]),
        variant_span: looping.args()[3].span(),
        keeps_references: true,
    }
}

/// Whether a conjunct of an invariant comes from rustydl rather than from the user.
pub fn is_supplied(conjunct: &Term) -> bool {
    matches!(conjunct.op(), Op::Label(claim) if claim.kind == ClaimKind::Supplied)
}

/// How far the loop is from its end, if literals tell.
fn distance(sketch: &Sketch, variant: Option<Term>, state: State) -> Option<u32> {
    let gaps = variant.into_iter().chain(sketch.exits.iter().map(|&(a, b)| a.minus(b)));
    let gaps = gaps.filter_map(|gap| evaluated(gap, state).as_int());
    gaps.map(|gap| u32::try_from(gap.magnitude()).unwrap_or(u32::MAX)).min()
}

impl Prover<'_> {
    pub fn repeat(
        &mut self,
        goal: GoalId,
        position: Position,
        looping: Term,
    ) -> Result<Vec<GoalId>, Stop> {
        let mut spec = written_spec(looping);
        // The user's invariants are always checked. Those of a model only serve where unrolling,
        // which is exact, does not.
        let is_model = looping.span().is_some_and(|span| span.source.is_model);
        let is_annotated = !is_model && !spec.invariant.conjuncts().iter().all(is_supplied);
        let variant = spec.variant;

        let run = Execution::at(self.sequent(goal), position.formula);
        let formula = self.sequent(goal).get(position.formula).map(|entry| entry.formula);
        let state = formula.map(|formula| State::split(formula).0).unwrap_or_default();
        let (site, sketch) = (looping.span(), Sketch::of(looping));
        let distance = distance(&sketch, variant, state);
        let rounds = self.record.rounds.get(&site).copied().unwrap_or(0);
        let must_unroll = self.plan.approach == Approach::Unrolling || run.is_none();
        let has_begun = self.has_just_gone_round(goal);
        let is_short = distance.is_some_and(|it| it <= SHORT) || has_begun;
        let may_unroll =
            is_short && !self.plan.unrolls_nothing && !self.plan.too_long_to_unroll.contains(&site);

        if run.is_none() || !is_annotated && (must_unroll || may_unroll) {
            if distance.is_none() && rounds > 0 && self.prunes(goal) {
                return Ok(Vec::new());
            }
            if must_unroll && distance.is_none() && !has_begun {
                let allowed = self.rounds_worth_trying(goal, &sketch, variant, state);
                self.record.last_round.insert(site, rounds + allowed);
            }
            self.record.rounds.insert(site, rounds + 1);
            self.record.unbounded_unrollings += u32::from(distance.is_none());
            let unbounded = self.record.unbounded_unrollings;
            let is_endless = distance > Some(LONG) && rounds > 2 * SHORT;
            let is_overdue = self.record.last_round.get(&site).is_some_and(|&last| rounds > last);
            let is_hopeless = is_overdue || unbounded > MAX_UNBOUNDED_WHEN_UNROLLING;
            if must_unroll && (distance.is_none() && is_hopeless || is_endless) {
                return Err(Stop::OutOfSteps);
            }
            let is_lost = distance.is_none() && unbounded > MAX_UNBOUNDED;
            if !must_unroll && (rounds >= MAX_ROUNDS || is_lost) {
                self.plan.too_long_to_unroll.insert(site);
                self.plan.revision += u32::from(self.what == Macro::Full);
                return Err(Stop::Paused);
            }
            let is_costly = self.plan.costly_from.is_some_and(|it| self.proof.steps().len() > it);
            let mut around = run.iter().flat_map(|run| &run.focus.around);
            let is_nested = around.any(|node| node.as_rust() == Some(Rust::Round));
            let is_midway = rounds >= MIDWAY && distance.is_some_and(|it| it >= MIDWAY);
            if is_costly && (is_midway || is_nested && rounds > SHORT) {
                self.record.costly_loop = Some(CostlyLoop { site, is_nested });
                return Err(Stop::Paused);
            }
            return self.execute_by(goal, "unrollLoop", position);
        }
        let Some(run) = run.filter(|_| is_annotated || self.what == Macro::Full) else {
            return Err(Stop::Paused);
        };

        self.record.has_havocked |= !is_annotated;
        self.record.has_used_invariants |= is_annotated;
        let guesses_invariants = !is_annotated || self.plan.approach == Approach::Enriching;
        let needs_variant = variant.is_none() && (run.modality.terminates || run.focus.is_ghost());
        spec.keeps_references = !self.plan.moves_references.contains(&run.focus.user_span());
        self.record.kept_references.insert(run.focus.user_span());
        if self.what == Macro::Full && (guesses_invariants || needs_variant) {
            let mut guesses = Guesses::about(&sketch, looping.args()[1], state)?;
            if let Some(function) = self.proof.obligation().function().filter(|_| !is_annotated) {
                guesses.aim_at(run.post, Term::var(function.result));
            }
            if guesses_invariants {
                let span = run.focus.user_span();
                let claim = |name: usize| {
                    Claim::new(ClaimKind::Guess, &format!("guessed invariant {name}"), span)
                };
                let is_wrong = |name| self.plan.wrong_guesses.contains(&claim(name));
                let guessed = guesses.invariants(spec.invariant, is_wrong).into_iter();
                let labelled = guessed.map(|(name, guess)| guess.labelled(claim(name)));
                spec.invariant = Term::all(spec.invariant.conjuncts().into_iter().chain(labelled));
            }
            let site = site.or(run.focus.user_span());
            let tried = self.plan.wrong_variants.get(&site).copied().unwrap_or(0);
            if needs_variant && let Some(&guess) = guesses.variants().get(tried) {
                (spec.variant, spec.variant_span) = (Some(guess), site);
                self.record.guessed_variants.insert(site, tried);
            }
        }
        Ok(self.apply(goal, Step::LoopInvariant(position.formula, spec))?)
    }

    /// Many, if the goal bounds the distance to the end. Otherwise enough for a variable that is
    /// halved in each round, or a few for a counter, in case they show a fault.
    fn rounds_worth_trying(
        &mut self,
        goal: GoalId,
        sketch: &Sketch,
        variant: Option<Term>,
        state: State,
    ) -> u32 {
        const FEW: u32 = 4;
        let limit = Term::int(MAX_UNBOUNDED_WHEN_UNROLLING);
        let gaps = variant.into_iter().chain(sketch.exits.iter().map(|&(a, b)| b.minus(a)));
        if self
            .ask(goal, None, Term::any(gaps.map(|gap| evaluated(gap, state).at_most(limit))))
            .is_ok()
        {
            return MAX_UNBOUNDED_WHEN_UNROLLING;
        }
        let counts = |side: Term| sketch.counters.iter().any(|&counter| side.mentions(counter));
        let is_counted =
            variant.is_some() || sketch.exits.iter().any(|&(a, b)| counts(a) || counts(b));
        if is_counted { FEW } else { SHORT + 1 }
    }

    /// Whether the loop is reached from the end of one of its unrolled rounds.
    fn has_just_gone_round(&self, mut goal: GoalId) -> bool {
        while let Some(parent) = self.proof.goal(goal).parent {
            match self.proof.goal(parent).step.map(|at| &self.proof.steps()[at].step) {
                Some(Step::Merge { .. }) => goal = parent,
                Some(Step::Taclet(it)) => {
                    return ["roundEnd", "roundContinue"].contains(&it.rule.as_str());
                }
                _ => break,
            }
        }
        false
    }
}
