//! The proof strategy: it chooses steps, and the kernel checks them.
//!
//! This crate is internal to rustydl and has no stable API. It is not trusted: a fault here can
//! lose a proof, but not forge one.
//!
//! `execute` runs the programs of a goal symbolically, `close` hands the first-order goals that
//! remain to the solver, and `search` starts over with another `plan` when a guess was wrong.
//!
//! - It changes a proof only through the kernel's steps, and proves whatever it guesses.
//! - No choice depends on a clock, or on the work done for another function.
//! - Every search runs within a [`Budget`]. However it ends, it names each goal that is left open.

mod budget;
mod calls;
mod choices;
mod close;
mod execute;
mod guess;
mod intervals;
mod loops;
mod partial;
mod plan;
mod problems;
mod prover;
mod ranges;
mod search;
mod shapes;
mod sketch;
mod specifications;
mod user_rules;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Duration;

pub use budget::Budget;
pub use loops::{is_supplied, written_spec};
use rustydl_kernel::{GoalId, Inference, Obligation, Options, Proof, RuleBase};
use rustydl_logic::{Claim, Name, Sequent, Unsupported};
pub use rustydl_solver::Model;
use rustydl_solver::{Limits, Outcome, Solver};

/// An outside solver. It gives its name, and the facts that it was given, if it finds the goal valid.
pub type Oracle<'a> = &'a dyn Fn(&Sequent, &Limits) -> Option<(Name, Vec<Inference>)>;

#[derive(Clone, Copy, Default)]
pub struct Settings<'a> {
    /// Work harder for a proof that also shows termination.
    pub total: bool,
    /// Gets the goals that our own solver leaves.
    pub oracle: Option<Oracle<'a>>,
    /// Lowers what the solver may spend on one goal.
    pub steps_per_goal: Option<u64>,
}

/// How the caller watches and steers a search.
#[derive(Clone, Copy, Default)]
pub struct Control<'a> {
    pub cancel: Option<&'a AtomicBool>,
    /// What the search spends from. Without one, it gets a new one for the default effort.
    pub budget: Option<&'a Budget>,
    /// Counts the steps that are applied.
    pub steps: Option<&'a AtomicU64>,
    /// Adds up where the time goes.
    pub times: Option<&'a std::cell::Cell<Times>>,
    /// Says of a goal with a program that it is to be left as it is.
    pub pause: Option<&'a dyn Fn(&Sequent) -> bool>,
    /// Is offered the values on which a goal seems to fail, before more effort goes into it. It
    /// answers whether the claim is now known to be false, which ends the search.
    pub refutes: Option<&'a dyn Fn(&Model) -> bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Macro {
    /// Executes up to the next line of the user's source.
    Statement,
    /// Executes to the end, or to a loop that has no invariant and no small bound.
    Execute,
    /// Applies updates and the rules that do not split.
    Simplify,
    /// Closes the goal if that takes no symbolic execution.
    Close,
    Full,
}

/// Why a goal was left open.
#[derive(Clone, PartialEq, Debug)]
pub enum Stop {
    Solver(rustydl_solver::Stop),
    /// The kernel refused the step, for this reason.
    Stuck(String),
    Unsupported(Unsupported),
    /// A loop or a recursion was unrolled as far as is allowed.
    OutOfSteps,
    OutOfBudget,
    Cancelled,
    Paused,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Solver(reason) => write!(f, "{reason}"),
            Stop::Stuck(reason) => write!(f, "symbolic execution is stuck: {reason}"),
            Stop::Unsupported(what) => write!(f, "unsupported: {}", what.construct),
            Stop::OutOfSteps => write!(f, "symbolic execution ran out of steps"),
            Stop::OutOfBudget => write!(f, "the budget ran out"),
            Stop::Cancelled => write!(f, "the search was stopped"),
            Stop::Paused => write!(f, "the search paused here"),
        }
    }
}

#[derive(Debug)]
pub struct OpenGoal {
    pub goal: GoalId,
    /// What it would show, or the statement that it has reached.
    pub claim: Option<Claim>,
    pub stop: Stop,
    pub model: Option<Box<Model>>,
}

/// For benchmarks. No choice depends on them.
#[derive(Clone, Copy, Default, Debug)]
pub struct Times {
    pub execution: Duration,
    pub search: Duration,
    pub checking: Duration,
}

impl std::ops::Add for Times {
    type Output = Times;

    fn add(self, other: Times) -> Times {
        Times {
            execution: self.execution + other.execution,
            search: self.search + other.search,
            checking: self.checking + other.checking,
        }
    }
}

#[derive(Debug)]
pub struct Attempt {
    pub proof: Proof,
    pub open: Vec<OpenGoal>,
    pub times: Times,
}

pub fn prove(
    rules: Arc<RuleBase>,
    obligation: Obligation,
    settings: &Settings,
    control: &Control,
) -> Attempt {
    let mut proof = Proof::new(rules, obligation);
    let (open, times) = search::run(&mut proof, Proof::ROOT, Macro::Full, settings, control);
    Attempt { proof, open, times }
}

/// Works on one open goal, and gives the goals that are left of it.
pub fn run(
    proof: &mut Proof,
    goal: GoalId,
    what: Macro,
    settings: &Settings,
    control: &Control,
) -> Vec<OpenGoal> {
    let (open, times) = search::run(proof, goal, what, settings, control);
    control.times.inspect(|sum| sum.set(sum.get() + times));
    open
}

/// Whether a short search finds that the goal holds without regard to its programs. For a goal
/// whose only claim is about a program, that means that its assumptions contradict each other.
pub fn contradictory(rules: &RuleBase, options: Options, goal: &Sequent) -> bool {
    let outcome = Solver::new(rules, options).solve(goal, &Limits::steps(Limits::QUICK / 4));
    matches!(outcome, Outcome::Proved(_))
}
