//! The proof checker. Only this crate can make a [`Theorem`].
//!
//! This crate is trusted. It is internal to rustydl and has no stable API.
//!
//! An [`Obligation`] is the root of a [`Proof`], which grows by [`Step`]s. A step applies a
//! [`Taclet`], checks a [`Certificate`], or is one of the few built-in rules in `rules`.
//!
//! Invariants:
//! - A step's goals together imply the goal that it is applied to, given its [`Dependency`]s.
//! - It believes nothing about a term in a step: not its sorts, its binders or its freshness.
//! - It relies on the borrow checker only for a function's own code, as rustc has checked it.
//! - A refused step changes nothing.
//! - It does not search, read files or know about rustc.

mod borrows;
mod certificate;
mod context;
mod obligation;
mod proof;
mod rules;
mod state;
mod step;
mod taclets;

pub use borrows::footprint::written_places;
pub use certificate::{Bound, Certificate, Checker, Clause, Inference, Literal};
pub use context::{Dependency, Integers, Options, Rejection};
pub use obligation::{Obligation, Subject};
pub use proof::{Applied, Goal, GoalId, Proof, Theorem};
pub use rules::execution::Execution;
pub use rules::focus::Focus;
pub use rules::functions::recursion_group;
pub use rules::simplify::{evaluated, simplified};
pub use rules::summaries::{Proposal, Summary};
pub use state::State;
pub use step::{Application, Branch, LoopSpec, Position, Step};
pub use taclets::patterns::pattern_matches;
pub use taclets::{Condition, Premise, Replacement, RuleBase, Standing, Taclet, Test, TypeClass};
