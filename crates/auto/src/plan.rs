//! The choices that one run makes about loops and calls, and what earlier runs have learnt.

use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_logic::{Claim, Span, Term, TermSet, Var};

use crate::intervals::Intervals;

/// A loop, wherever it is inlined.
pub(crate) type Site = Option<Span>;

#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub(crate) enum Approach {
    /// Uses what the user wrote. Other loops are unrolled if they are short, or get guesses.
    #[default]
    Usual,
    /// Infers invariants for the short loops too, whose unrolling has turned out costly.
    Houdini,
    /// Unrolls every loop that has no invariant, and inlines recursion, until no path is left.
    Unrolling,
    /// Adds guesses to the user's invariants as well.
    Enriching,
}

#[derive(Default)]
pub(crate) struct Plan {
    pub approach: Approach,
    /// Whether a large callee without a contract gets a proposed one, and is not inlined.
    pub uses_summaries: bool,
    pub wrong_guesses: FxHashSet<Claim>,
    /// How many guessed variants have failed.
    pub wrong_variants: FxHashMap<Site, usize>,
    pub moves_references: FxHashSet<Site>,
    pub too_long_to_unroll: FxHashSet<Site>,
    pub unrolls_nothing: bool,
    /// The length of the proof at which unrolling is broken off, to try `Houdini` first.
    pub costly_from: Option<usize>,
    /// How many steps the solver may have taken when this approach ends.
    pub last_solver_step: Option<u64>,
    /// What the meter may read by then.
    pub last_work: Option<u64>,
    /// Counts the changes to the above, each of which calls for a new run.
    pub revision: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct CostlyLoop {
    pub site: Site,
    /// It is inside a round of another unrolled loop.
    pub is_nested: bool,
}

/// What one run has done.
#[derive(Default)]
pub(crate) struct Record {
    pub rounds: FxHashMap<Site, u32>,
    /// When to give up unrolling.
    pub last_round: FxHashMap<Site, u32>,
    /// Unrolled rounds and inlined recursive calls for which no bound was known.
    pub unbounded_unrollings: u32,
    pub inlined: u32,
    /// For each loop with a guessed variant, which of the guesses it was.
    pub guessed_variants: FxHashMap<Site, usize>,
    pub kept_references: FxHashSet<Site>,
    /// What a loop or a recursion without annotations writes was havocked, which loses knowledge.
    pub has_havocked: bool,
    pub has_used_invariants: bool,
    pub has_used_summaries: bool,
    /// The loop whose unrolling was broken off.
    pub costly_loop: Option<CostlyLoop>,
    pub intervals: Intervals,
    /// The latest name for the value of each variable.
    pub names: FxHashMap<Var, Term>,
    /// The constants whose bounds have been looked for.
    pub bounded: TermSet,
}
