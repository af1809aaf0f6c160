//! The built-in rules, which no taclet can state. Each stands below the sequent rule that it implements.
//!
//! In those rules `Γ` and `Δ` are the other formulas of the goal, and `Δ` is left out where nothing
//! happens to it. `U` is the state, `π` what encloses the next statement, and `ω` what follows it.

pub(crate) mod calls;
pub(crate) mod definitions;
pub(crate) mod execution;
pub(crate) mod focus;
pub(crate) mod functions;
pub(crate) mod inline;
pub(crate) mod lemma;
pub(crate) mod loops;
pub(crate) mod measure;
pub(crate) mod merge;
pub(crate) mod simplify;
pub(crate) mod summaries;
