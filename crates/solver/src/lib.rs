//! A solver for first-order goals that writes certificates for the kernel.
//!
//! This crate is internal to rustydl and has no stable API. It is not trusted: a fault here can
//! lose a proof, but not forge one.
//!
//! The `search` module runs clause learning (`sat`) over congruence closure (`egraph`) and
//! integer arithmetic (`arith`). When it has a candidate `model`, the `theory` and `quantifier`
//! modules add the axioms and instances that this model breaks. `proof` writes the certificate.
//!
//! - It knows no programs and no Rust source: a goal is a sequent, and a proof is plain data.
//! - It states no fact itself. It asks the kernel what an inference gives.
//! - It reads no clock. Every loop that can run long counts steps or ticks the meter of all work.

/// A position in a table, as a type of its own.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            pub(crate) fn new(index: usize) -> $name {
                $name(index as u32)
            }

            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

mod arith;
mod cnf;
mod egraph;
mod int;
mod knowledge;
mod model;
mod proof;
mod quantifier;
mod relevance;
mod sat;
mod search;
pub mod smt;
mod steps;
mod theory;

use std::fmt;

use rustydl_kernel::{Certificate, Checker};
use rustydl_kernel::{Options, RuleBase};
use rustydl_logic::{Function, Sequent};

pub use model::Model;

/// What one search may spend and use.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    /// The search's own steps, which are the same on every machine.
    pub steps: u64,
    /// The reading of [`rustydl_logic::work::spent`] at which it ends, whatever its steps.
    pub deadline: u64,
    pub cancelled: &'a dyn Fn() -> bool,
    pub may_use_contract: &'a dyn Fn(Function) -> bool,
    pub may_unfold: &'a dyn Fn(Function) -> bool,
}

impl Limits<'_> {
    /// Enough for a goal that needs no search to speak of.
    pub const QUICK: u64 = 30_000;
    pub const THOROUGH: u64 = 10_000_000;

    /// Any contract and definition may be used.
    pub fn steps(steps: u64) -> Limits<'static> {
        Limits {
            steps,
            deadline: u64::MAX,
            cancelled: &|| false,
            may_use_contract: &|_| true,
            may_unfold: &|_| true,
        }
    }
}

/// Why a search ended without a proof.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Stop {
    NoContradiction,
    NoWitness,
    TooDeep,
    NonLinear,
    OutOfSteps,
    Cancelled,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Stop::NoContradiction => "the solver found no contradiction",
            Stop::NoWitness => "the solver found no value for an `exists`",
            Stop::TooDeep => {
                "the solver stopped unfolding definitions and instantiating quantifiers"
            }
            Stop::NonLinear => "the solver could not settle the non-linear arithmetic",
            Stop::OutOfSteps => "the solver ran out of steps",
            Stop::Cancelled => "the search was stopped",
        })
    }
}

#[derive(Debug)]
pub enum Outcome {
    Proved(Certificate),
    Open { model: Model, reason: Stop },
}

/// Solves one goal after another, and keeps what it has worked out about their formulas.
pub struct Solver<'a> {
    rules: &'a RuleBase,
    options: Options,
    knowledge: knowledge::Knowledge,
    steps: u64,
}

impl<'a> Solver<'a> {
    pub fn new(rules: &'a RuleBase, options: Options) -> Solver<'a> {
        Solver { rules, options, knowledge: Default::default(), steps: 0 }
    }

    /// Formulas that hold a program are ignored. Of many, those near the labelled claim and the
    /// newest formulas are tried first.
    pub fn solve(&mut self, goal: &Sequent, limits: &Limits) -> Outcome {
        let checker = Checker::new(self.rules, self.options, goal);
        let mut search = search::Search::new(
            &mut self.knowledge,
            checker,
            relevance::Hypotheses::of(goal),
            limits,
        );
        let outcome = match search.run() {
            Ok(empty) => Outcome::Proved(proof::certificate(&search, empty)),
            Err(reason) => Outcome::Open { model: Model::of(&search).0, reason },
        };
        self.steps += search.steps();
        outcome
    }

    /// The steps of all searches so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }
}
