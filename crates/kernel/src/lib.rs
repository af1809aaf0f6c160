//! The proof checker. Only this crate can make a [`Theorem`].
//!
//! This crate is internal to rustydl and has no stable API.
//!
//! An [`Obligation`] is the root of a [`Proof`], which grows by [`Step`]s. A step applies a
//! [`Taclet`], checks a [`Certificate`], or is one of a few built-in rules.

mod apply;
mod arguments;
mod calls;
mod certificate;
mod context;
mod definitions;
mod execution;
mod focus;
mod footprint;
mod functions;
mod history;
mod instantiate;
mod loops;
mod matching;
mod measure;
mod merge;
mod obligation;
mod patterns;
mod places;
mod proof;
mod simplify;
mod stand_ins;
mod state;
mod step;
mod taclet;
mod unfold;
mod unknown;

pub use certificate::{Bound, Certificate, Checker, Clause, Inference, Literal};
pub use context::{Dependency, Integers, Options, Rejection};
pub use execution::Execution;
pub use focus::Focus;
pub use footprint::written_places;
pub use functions::recursion_group;
pub use obligation::{Obligation, Subject};
pub use patterns::pattern_matches;
pub use proof::{Applied, Goal, GoalId, Proof, Theorem};
pub use simplify::{evaluated, simplified};
pub use state::State;
pub use step::{Application, Branch, LoopSpec, Position, Step};
pub use taclet::{Condition, Premise, Replacement, RuleBase, Standing, Taclet, Test, TypeClass};
