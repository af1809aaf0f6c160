//! Checking the strategy's own choices, and revising the plan where they were wrong. For guessed
//! invariants this is Houdini: candidates that fail are dropped until the rest are inductive.

use rustydl_kernel::GoalId;
use rustydl_logic::{Claim, ClaimKind, FormulaId, Op, Side, Term};
use rustydl_solver::{Limits, Stop as Reason};

use crate::Stop;
use crate::prover::{Prover, claim_of};

/// The guessed invariants, if the formula is nothing but a conjunction of them.
pub(crate) fn guesses_in(formula: Term) -> Option<Vec<(Claim, Term)>> {
    let guess = |conjunct: Term| match conjunct.view() {
        (Op::Label(claim), &[inner]) if claim.kind == ClaimKind::Guess => Some((claim, inner)),
        _ => None,
    };
    let all: Vec<(Claim, Term)> =
        formula.conjuncts().into_iter().map(guess).collect::<Option<_>>()?;
    (!all.is_empty()).then_some(all)
}

impl Prover<'_> {
    /// Gives the goals that are about something else.
    pub fn check_choices(&mut self, goals: Vec<GoalId>) -> Vec<GoalId> {
        let (revision, mut others, mut variants) = (self.plan.revision, Vec::new(), Vec::new());
        for goal in goals {
            let guessed = self
                .sequent(goal)
                .side(Side::Succedent)
                .find_map(|(id, entry)| guesses_in(entry.formula).map(|guesses| (id, guesses)));
            let claim = claim_of(self.sequent(goal));
            match (guessed, claim.map(|claim| (claim.kind, claim.span))) {
                (Some((id, guesses)), _) => self.check_guesses(goal, id, &guesses),
                (_, Some((ClaimKind::Variant, site)))
                    if self.record.guessed_variants.contains_key(&site) =>
                {
                    variants.push((goal, site));
                }
                (_, Some((ClaimKind::Reference, site)))
                    if self.record.kept_references.contains(&site) =>
                {
                    if self.solve(goal, Limits::QUICK).is_err() {
                        self.plan.moves_references.insert(site);
                        self.plan.revision += 1;
                    }
                }
                _ => others.push(goal),
            }
        }
        // A variant may rest on a weaker invariant that is yet to be tried.
        let is_stable = self.plan.revision == revision;
        for (goal, site) in variants.into_iter().filter(|_| is_stable) {
            let next = self.record.guessed_variants[&site] + 1;
            let has_failed = self.plan.wrong_variants.get(&site) == Some(&next);
            if !has_failed && self.solve(goal, Limits::QUICK).is_err() {
                self.plan.wrong_variants.insert(site, next);
                self.plan.revision += 1;
            }
        }
        others
    }

    /// Tries all at once: one model often shows many to be wrong.
    fn check_guesses(&mut self, goal: GoalId, id: FormulaId, guesses: &[(Claim, Term)]) {
        if guesses.iter().any(|(claim, _)| self.plan.wrong_guesses.contains(claim)) {
            let is_left = |it: &&(Claim, Term)| !self.plan.wrong_guesses.contains(&it.0);
            let left: Vec<(Claim, Term)> = guesses.iter().filter(is_left).copied().collect();
            return self.sift(goal, id, left);
        }
        match self.solve(goal, Limits::QUICK) {
            Ok(()) => {}
            Err(_) if guesses.len() == 1 => self.reject(guesses[0].0),
            Err(_) => {
                let revision = self.plan.revision;
                self.sift(goal, id, guesses.to_vec());
                // Each may hold, and all together be too much for one search.
                let parts =
                    (self.plan.revision == revision).then(|| self.apply_to(goal, "andRight", id));
                let parts = parts.flatten().unwrap_or_default();
                for (part, guesses) in parts.into_iter().zip([&guesses[..1], &guesses[1..]]) {
                    self.check_guesses(part, id, guesses);
                }
            }
        }
    }

    /// Rejects the guesses that are false in some model of the goal's assumptions.
    fn sift(&mut self, goal: GoalId, id: FormulaId, mut guesses: Vec<(Claim, Term)>) {
        while !guesses.is_empty() {
            let all = Term::all(guesses.iter().map(|it| it.1));
            let Err((Stop::Solver(Reason::NoContradiction), Some(model))) =
                self.ask(goal, Some(id), all)
            else {
                return;
            };
            let is_false = |it: &(Claim, Term)| model.value(it.1) == Some(Term::bool(false));
            let (wrong, left): (Vec<_>, Vec<_>) = guesses.into_iter().partition(is_false);
            if wrong.is_empty() {
                return;
            }
            wrong.into_iter().for_each(|(claim, _)| self.reject(claim));
            guesses = left;
        }
    }

    fn reject(&mut self, guess: Claim) {
        self.plan.wrong_guesses.insert(guess);
        self.plan.revision += 1;
    }
}
