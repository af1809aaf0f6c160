//! An interpreter of programs and formulas, and the search for counterexamples that uses it.
//!
//! This crate is internal to rustydl and has no stable API. It is not trusted: no proof rests on it.
//!
//! The [`Machine`] never guesses. What it cannot compute within its budget, or what the logic
//! leaves open, is [`Value::Unknown`], and a run that depends on such a value decides nothing.
//!
//! - Only a run refutes. A solver's model is no more than a candidate for an input.
//! - It knows nothing of the kernel or the solver, so it can judge both.
//! - Its random choices have a fixed seed and its budgets count work, so it finds the same input on
//!   every machine.

mod emit;
mod input;
mod interval;
mod library;
mod machine;
mod observed;
mod opaque;
mod random;
mod report;
mod run;
mod runs;
mod search;
mod show;
mod value;

pub use emit::{TESTS_HEADER, test_for};
pub use input::Input;
pub use machine::{Interpretation, Machine, Options};
pub use observed::{Judgement, Observation, Trial};
pub use opaque::is_float;
pub use random::Random;
pub use report::{Counterexample, Placeholders};
pub use run::{Ending, Run, Verdict, run};
pub use runs::Runs;
pub use search::sample::{Sampler, at_instance, hidden};
pub use search::{Audit, Effort, Search, audit};
pub use show::{constructed, show};
pub use value::{Place, Sequence, Step, Value};
