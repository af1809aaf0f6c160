//! The search for an input on which a function breaks its contract.
//!
//! Candidates come from a solver's models, from random choice among small values, boundaries and
//! the literals of the code, from changes to inputs that took a new branch or nearly met the
//! precondition, and from enumeration where there are few inputs. Only a run decides.

mod audit;
mod enumerate;
mod generate;
mod model;
pub(crate) mod sample;
mod shape;
mod shrink;

use std::collections::VecDeque;
use std::num::NonZeroU32;

use rustc_hash::FxHashSet;
use rustydl_logic::{Claim, Function, Ty, work};

pub use self::audit::{Audit, audit};
use self::enumerate::Enumeration;
use self::generate::Generator;
use self::shape::{Shape, simplest};
use crate::input::Input;
use crate::machine::{Failure, Machine, Options};
use crate::opaque::blanked;
use crate::report::{Counterexample, Placeholders};
use crate::run::{Run, Verdict, run};

const STACK_BYTES: usize = 64 << 20;
const STEPS_PER_RUN: u64 = 20_000;
/// A model may need a long run, and so may every input of a function with a long loop.
const STEPS_PER_LONG_RUN: u64 = 1_000_000;
const STEPS_TO_SHRINK: u64 = 1_000_000;
const STEPS_FOR_ANNOTATIONS: u64 = 250_000;
/// What making an input costs, in the machine's steps.
const STEPS_PER_INPUT: u64 = 40;
const MAX_KEPT: usize = 256;

// Steps say how far the search goes. These bound all its work, however costly a step or an input.
const WORK_FOR_EARLY_TRIES: u64 = 15_000_000;
const WORK_FOR_LAST_TRY: u64 = 40_000_000;
const WORK_TO_SHRINK: u64 = 15_000_000;
const WORK_FOR_ANNOTATIONS: u64 = 5_000_000;
const WORK_PER_SUGGESTION: u64 = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Effort {
    /// Cheap enough for many thousands of generated programs.
    Quick,
    /// Cheaper than a second attempt at a proof.
    Moderate,
    Full,
}

impl Effort {
    fn steps(self) -> u64 {
        match self {
            Effort::Quick => 30_000,
            Effort::Moderate => 400_000,
            Effort::Full => 1_800_000,
        }
    }
}

pub struct Search {
    function: Function,
    options: Options,
    shape: Shape,
    generator: Generator,
    enumeration: Option<Enumeration>,
    is_exhausted: bool,
    suggestions: VecDeque<Input>,
    tried: FxHashSet<Input>,
    branches: FxHashSet<u64>,
    /// Inputs that meet the precondition, with those that took a new branch first.
    admitted: Vec<Input>,
    /// The excluded input that has the fewest false conjuncts.
    nearest: Option<(usize, Input)>,
    /// The first input whose run took too many steps.
    unfinished: Option<Input>,
    /// How many runs did.
    cut_short: usize,
    /// Whether inputs with a value of an opaque type are left out.
    avoids_opaque_values: bool,
    /// The factor on its limits.
    scale: u64,
    /// In steps.
    spent: u64,
    /// In the units of the meter.
    work: u64,
}

impl Search {
    pub fn new(function: Function, options: Options) -> Search {
        let shape = Shape::of(function).with_runs();
        let least = || {
            let values = shape.slots.iter().map(|slot| simplest(slot.ty()));
            shape.conform(Input(values.collect::<Option<_>>()?))
        };
        let (enumeration, counting) = metered(WORK_PER_SUGGESTION, || Enumeration::of(&shape));
        let (least, building) = metered(WORK_PER_SUGGESTION, least);
        Search {
            function,
            options,
            generator: Generator::new(function),
            enumeration,
            is_exhausted: function.body().is_err() || function.contracts().is_err(),
            suggestions: least.into_iter().collect(),
            shape,
            tried: FxHashSet::default(),
            branches: FxHashSet::default(),
            admitted: Vec::new(),
            nearest: None,
            unfinished: None,
            cut_short: 0,
            avoids_opaque_values: false,
            scale: 1,
            spent: 0,
            work: counting + building,
        }
    }

    /// Multiplies its limits.
    pub fn scaled(self, scale: NonZeroU32) -> Search {
        Search { scale: scale.get().into(), ..self }
    }

    /// All its work so far. None of it is on the caller's meter.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Gives nothing if the task needs more work than this, or is stopped.
    fn spending<T>(&mut self, units: u64, task: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (result, work) = metered(units, || task(self));
        self.work += work;
        result
    }

    /// For a function with an opaque type that may have no value.
    pub fn avoiding_opaque_values(self, avoids_opaque_values: bool) -> Search {
        Search { avoids_opaque_values, ..self }
    }

    fn blanked(&self, input: &Input) -> Input {
        let typed = input.0.iter().zip(&self.shape.slots);
        Input(typed.map(|(value, slot)| blanked(value, slot.ty())).collect())
    }

    fn may_not_exist(&self, input: &Input) -> bool {
        self.avoids_opaque_values && self.blanked(input) != *input
    }

    /// Adds a model as a candidate. It is asked for the literals of terms over the parameters at
    /// entry, such as `N`, `len(derefS(a))`, `derefM(v)[2]` or `o is Some`. Of a large array, it
    /// is asked only for the `indices`, which must rise.
    pub fn suggest(&mut self, model: model::Model, indices: &[usize]) {
        let is_sequence = |ty: Ty| ty.element().is_some();
        let is_matrix = |ty: Ty| ty.element().is_some_and(|row| row.contains(is_sequence));
        let has_matrix = self.shape.slots.iter().any(|slot| slot.ty().contains(is_matrix));
        for longest in [8, if has_matrix { 24 } else { 2000 }] {
            let input = self.spending(self.scale * WORK_PER_SUGGESTION, |search| {
                model::input_from(model, indices, &search.shape, longest)
            });
            self.suggestions.extend(input);
        }
    }

    /// Goes on until the search as a whole has made this effort. Suggestions are tried first.
    pub fn run(&mut self, effort: Effort) -> Option<Counterexample> {
        let units = match effort {
            Effort::Full => self.scale * WORK_FOR_LAST_TRY,
            _ => (self.scale * WORK_FOR_EARLY_TRIES).saturating_sub(self.work),
        };
        on_large_stack(|| {
            let input = self.spending(units, |search| search.find(effort))?;
            self.report(input, false)
        })
    }

    /// An input, among those tried, whose run breaks a loop invariant or a variant.
    pub fn broken_annotation(&mut self) -> Option<Counterexample> {
        on_large_stack(|| {
            let end = self.spent + self.scale * STEPS_FOR_ANNOTATIONS;
            let candidates: Vec<Input> =
                self.unfinished.iter().chain(&self.admitted).cloned().collect();
            let input = self.spending(self.scale * WORK_FOR_ANNOTATIONS, |search| {
                candidates.into_iter().find(|input| {
                    search.spent < end
                        && search
                            .attempt(input, STEPS_PER_RUN * 4, true)
                            .0
                            .broken_annotation
                            .is_some()
                })
            })?;
            self.report(input, true)
        })
    }

    fn find(&mut self, effort: Effort) -> Option<Input> {
        let long_run = self.scale * STEPS_PER_LONG_RUN.min(effort.steps());
        while let Some(input) = self.suggestions.pop_front() {
            if self.fails(&input, long_run) {
                return Some(input);
            }
        }
        while self.spent < self.scale * effort.steps() && !self.is_exhausted {
            let candidate = self.candidate();
            self.spent += STEPS_PER_INPUT;
            if let Some(input) = candidate.filter(|input| self.fails(input, STEPS_PER_RUN)) {
                return Some(input);
            }
        }
        let unfinished = self.unfinished.clone().filter(|_| effort == Effort::Full)?;
        self.tried.remove(&unfinished);
        let (end, are_runs_long) =
            (self.spent + 2 * long_run, self.cut_short > self.admitted.len());
        if self.fails(&unfinished, 2 * long_run) {
            return Some(unfinished);
        }
        // The inputs that were cut short have shown nothing, so they may come again.
        if are_runs_long {
            self.tried.clear();
        }
        while are_runs_long && self.spent < end && !self.shape.slots.is_empty() {
            let candidate = self.generator.fresh(&self.shape, usize::MAX);
            self.spent += STEPS_PER_INPUT;
            let steps = end.saturating_sub(self.spent);
            if let Some(input) = candidate.filter(|input| self.fails(input, steps)) {
                return Some(input);
            }
        }
        None
    }

    fn candidate(&mut self) -> Option<Input> {
        // Random inputs meet the boundaries at once; enumeration then finds what they miss.
        const RANDOM_FIRST: u64 = 20_000;
        let (tried, choice) = (self.tried.len(), self.generator.random.below(8));
        if let Some(enumeration) = &mut self.enumeration
            && (choice > 0 && self.spent > RANDOM_FIRST || self.shape.slots.is_empty())
        {
            let input = enumeration.next();
            self.is_exhausted = input.is_none();
            return input;
        }
        let parent = match (choice, &self.nearest) {
            (0..3, _) if !self.admitted.is_empty() => self.generator.random.pick(&self.admitted),
            (0..4, Some((_, nearest))) => nearest,
            _ => return self.generator.fresh(&self.shape, tried),
        };
        self.generator.mutate(&self.shape, parent, tried)
    }

    /// Runs a new input, and keeps it if it leads somewhere.
    fn fails(&mut self, input: &Input, steps: u64) -> bool {
        self.spent += input.0.iter().map(|value| 2 * value.parts().len() as u64).sum::<u64>();
        if !self.tried.insert(input.clone()) || self.may_not_exist(input) {
            return false;
        }
        let (run, machine) = self.attempt(input, steps, false);
        match run.verdict {
            Verdict::Failed(_) => return true,
            Verdict::Excluded(count) => {
                // Half of the cost is waived: a precondition that is hard to meet needs more tries.
                self.spent -= (steps - machine.steps_left()) / 2;
                let fewest = self.nearest.as_ref().map_or(usize::MAX, |(fewest, _)| *fewest);
                if count <= fewest || self.generator.random.one_in(64) {
                    self.nearest = Some((count, input.clone()));
                }
            }
            Verdict::Undecided(_) if machine.steps_left() == 0 => {
                self.cut_short += 1;
                self.unfinished.get_or_insert_with(|| input.clone());
            }
            Verdict::Passed | Verdict::Undecided(_) => self.keep(input, machine.branches),
        }
        false
    }

    fn keep(&mut self, input: &Input, mut branches: Vec<u64>) {
        branches.sort_unstable();
        let mut is_new = false;
        for taken in branches.chunk_by(|a, b| a == b) {
            // A loop that goes round twice as often counts as new.
            is_new |=
                self.branches.insert(taken[0].wrapping_add(u64::from(taken.len().ilog2()) << 1));
        }
        if self.admitted.len() < MAX_KEPT && (is_new || self.admitted.len() < MAX_KEPT / 2) {
            self.admitted.push(input.clone());
        } else if is_new || self.generator.random.one_in(8) {
            let at = self.generator.random.below(self.admitted.len());
            self.admitted[at] = input.clone();
        }
    }

    fn attempt(
        &mut self,
        input: &Input,
        steps: u64,
        checks_loops: bool,
    ) -> (Run, Machine<'static>) {
        let mut machine = Machine::new(steps, self.options);
        machine.checks_loops = checks_loops;
        let run = run(&mut machine, self.function, input);
        self.spent += steps - machine.steps_left();
        (run, machine)
    }

    /// Shrinks an input for as long as the same claim fails, and as visibly.
    fn report(&mut self, mut input: Input, checks_loops: bool) -> Option<Counterexample> {
        let failure = |run: &Run| -> Option<Failure> {
            if checks_loops { run.broken_annotation.clone() } else { run.failure.clone() }
        };
        let symptom = |run: &Run| -> Option<(Claim, bool)> {
            Some((failure(run)?.claim, run.is_observable && !checks_loops))
        };
        let start = self.spent;
        let limit =
            if checks_loops { STEPS_PER_RUN * 4 } else { 2 * self.scale * STEPS_PER_LONG_RUN };
        // This run has ended within the budget before.
        let mut best =
            self.spending(u64::MAX, |it| Some(it.attempt(&input, limit, checks_loops).0))?;
        let (claim, is_observable) = symptom(&best)?;
        let steps = (2 * (self.spent - start)).max(STEPS_PER_RUN);
        let end = self.spent + STEPS_TO_SHRINK;
        let shape = Shape::of(self.function).with_runs();
        self.spending(self.scale * WORK_TO_SHRINK, |search| {
            shrink::shrink(&shape, input.clone(), |candidate| {
                search.spent += STEPS_PER_INPUT;
                if search.may_not_exist(candidate) {
                    return Some(false);
                }
                let run = (search.spent < end)
                    .then(|| search.attempt(candidate, steps, checks_loops).0)?;
                let is_same =
                    symptom(&run).is_some_and(|found| found.0 == claim && found.1 >= is_observable);
                if is_same {
                    (input, best) = (candidate.clone(), run);
                }
                Some(is_same)
            });
            Some(())
        });
        let blank = self.blanked(&input);
        let placeholders = if blank == input {
            Placeholders::None
        } else if symptom(&self.attempt(&blank, steps, checks_loops).0)
            .is_some_and(|it| it.0 == claim)
        {
            Placeholders::AnyValue
        } else {
            Placeholders::Numbered
        };
        Some(Counterexample::new(self.function, input, placeholders, failure(&best)?, best))
    }
}

/// Runs a task on a budget of its own, and says what it has spent.
fn metered<T>(units: u64, task: impl FnOnce() -> Option<T>) -> (Option<T>, u64) {
    work::unmetered(|| {
        let before = work::spent();
        (work::within(units, task).ok().flatten(), work::spent() - before)
    })
}

/// The machine recurses as deep as the program does.
fn on_large_stack<T: Send>(task: impl FnOnce() -> Option<T> + Send) -> Option<T> {
    let stop = work::stop_flag().unwrap_or_default();
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let joined = thread.spawn_scoped(scope, || work::watching(&stop, task)).ok()?.join();
        joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
