//! What happens when every duty is met: look for a flaw in the candidate model, and add the
//! lemmas that rule it out. Cheap and finite kinds of lemma come first.

use rustc_hash::FxHashSet;
use rustydl_kernel::Inference;
use rustydl_logic::Op;

use super::Search;
use super::agenda::Owner;
use super::atoms::Meaning;
use crate::Stop;
use crate::arith::branch::choose_split;
use crate::arith::linear::Affine;
use crate::egraph::Node;
use crate::int::Int;
use crate::model::Model;
use crate::proof::Lemma;
use crate::quantifier::STEP;
use crate::sat::Lit;

/// After this many splits on integers in a row, the other theories get a turn.
const SPLITS_IN_A_ROW: u32 = 40;
/// Instances and unfoldings that cost more are not made.
const MAX_COST: u32 = 5 * STEP;
/// What costs this much more than the cheapest is made in the same round.
const COST_WINDOW: u32 = STEP / 4;
/// The next hypotheses are taken in once the search has spent this many steps on each present one.
const STEPS_PER_HYPOTHESIS: u64 = 2000;

#[derive(Default)]
pub struct Rounds {
    integer_splits: u32,
    /// Disequations that have their three cases, and equations that an application asked for.
    split: FxHashSet<(Lit, Option<Node>)>,
}

impl Search<'_> {
    pub(super) fn refine(&mut self) -> Result<(), Stop> {
        self.generation = 0;
        self.work += (self.agenda.needed_lits.len() + self.agenda.needed_nodes.len()) as u64;
        if !self.hypotheses.is_empty()
            && self.steps() > STEPS_PER_HYPOTHESIS * self.hypotheses.taken() as u64
        {
            self.assume_more();
            return Ok(());
        }
        if self.type_fields() {
            return Ok(());
        }
        if self.pair_chains() {
            self.backtrack(0);
            return Ok(());
        }
        if self.hypotheses.is_empty() && (self.settle_wide_enums() || self.settle_chains()) {
            return Ok(());
        }
        self.rounds.integer_splits += 1;
        let is_turn_of_integers = !self.rounds.integer_splits.is_multiple_of(SPLITS_IN_A_ROW);
        if is_turn_of_integers && self.split_integers() {
            return Ok(());
        }
        if self.split_disequations() | self.look_through_equations() {
            return Ok(());
        }
        let (model, clashes) = Model::of(self);
        self.work += model.work;
        if self.split_arguments(&clashes) {
            return Ok(());
        }
        if self.correct_reads(&model) {
            return Ok(());
        }
        let (multiplied, is_linear) = self.multiply();
        // Products may go on for ever, so they do not keep instances waiting for long.
        if multiplied && !self.nonlinear.rounds.is_multiple_of(3) {
            return Ok(());
        }
        let (extended, is_complete) = self.extend(&model);
        if extended || multiplied || (!is_turn_of_integers && self.has_fraction()) {
            return Ok(());
        }
        if !self.hypotheses.is_empty() {
            self.assume_more();
            return Ok(());
        }
        Err(match (is_linear, is_complete) {
            (false, _) => Stop::NonLinear,
            (_, false) => Stop::TooDeep,
            _ if self.lacks_witness() => Stop::NoWitness,
            _ => Stop::NoContradiction,
        })
    }

    fn lacks_witness(&self) -> bool {
        let mut denied = self.agenda.needed_lits.iter().filter(|lit| !lit.is_positive());
        denied.any(|lit| matches!(self.atom(*lit).term.op(), Op::Exists(_)))
    }

    fn has_fraction(&self) -> bool {
        self.arith.simplex.unknowns().any(|unknown| self.arith.simplex.is_fractional(unknown))
    }

    fn split_integers(&mut self) -> bool {
        let bounded = self.gaps_between_quotients();
        let round = self.rounds.integer_splits;
        let Some((form, below)) = choose_split(&mut self.arith.simplex, bounded, round) else {
            self.rounds.integer_splits -= 1;
            return false;
        };
        let towards_zero = below.is_negative();
        let excess = Affine { linear: form, constant: -&(&below + &Int::ONE) };
        let above = self.deriving(|search| search.at_least_zero(excess));
        // A new atom may have brought clauses that have to propagate first.
        if let Some(above) =
            above.filter(|above| self.sat.value(*above).is_none() && self.sat.is_settled())
        {
            self.decide(above.signed(towards_zero));
        }
        true
    }

    fn split_disequations(&mut self) -> bool {
        let mut violated = Vec::new();
        for &lit in self.agenda.needed_lits.iter().filter(|lit| !lit.is_positive()) {
            if let Meaning::Equation(a, b, Some(equation)) = &self.atom(lit).meaning
                && self.arith.holds(equation)
            {
                violated.push((lit, self.term(*a), self.term(*b)));
            }
        }
        violated.retain(|(lit, ..)| self.rounds.split.insert((*lit, None)));
        for &(lit, a, b) in &violated {
            let lits = self.deriving(|search| {
                vec![!lit, search.atom_lit(a.less(b)), search.atom_lit(b.less(a))]
            });
            self.require(lits, Lemma::Kernel(Inference::Trichotomy(a, b)), Owner::Lit(lit));
        }
        !violated.is_empty()
    }

    /// Two applications disagree where their arguments happen to agree: decide whether they do.
    fn split_arguments(&mut self, clashes: &[(Node, Node)]) -> bool {
        let mut progress = false;
        for &(first, second) in clashes {
            let pairs: Vec<(Node, Node)> = (self.egraph.arguments(first).iter().copied())
                .zip(self.egraph.arguments(second).iter().copied())
                .collect();
            for (a, b) in pairs {
                if self.egraph.root(a) != self.egraph.root(b) && self.ground(a).polynomial.is_some()
                {
                    let equation = self.equation(a, b);
                    if self.rounds.split.insert((equation, Some(second))) {
                        self.split(equation, Owner::Node(second));
                        progress = true;
                    }
                }
            }
        }
        progress
    }

    /// Makes the cheapest instances and unfoldings. Says whether there were any, and whether none
    /// was left out for its cost.
    fn extend(&mut self, model: &Model) -> (bool, bool) {
        let mut instances = self.candidates(model, false);
        let mut tasks = self.tasks(model);
        let least = |instances: &[crate::quantifier::Candidate], tasks: &[(u32, _)]| {
            instances
                .iter()
                .map(|instance| instance.cost)
                .chain(tasks.iter().map(|(cost, _)| *cost))
                .min()
        };
        if least(&instances, &tasks).is_none_or(|cost| cost >= 2 * STEP) {
            instances.extend(self.candidates(model, true));
        }
        let Some(least) = least(&instances, &tasks) else { return (false, true) };
        if least > MAX_COST {
            return (false, false);
        }
        instances.retain(|instance| instance.cost <= least + COST_WINDOW);
        tasks.retain(|(cost, _)| *cost <= least + COST_WINDOW);
        tasks.into_iter().for_each(|(_, task)| self.perform(task));
        instances.into_iter().for_each(|instance| self.instantiate(instance));
        (true, false)
    }
}
