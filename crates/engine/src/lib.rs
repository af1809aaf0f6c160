//! Scheduling, the search for proofs and counterexamples, and explanations. Internal to rustydl,
//! with no stable API. Not trusted.
//!
//! [`verify`] makes an attempt at each target, and at every function whose contract they use.
//!
//! - It hands proofs to `rustydl-verdict`, which alone says `proved`. A fault here can lose a proof
//!   and cannot forge one.
//! - Attempts share nothing that could change a result, so the way that they are spread cannot.
//! - No clock decides a verdict, unless the user sets a timeout.
//! - It prints nothing.

mod attempt;
mod contradictions;
mod cross_check;
mod explain;
mod left_out;
mod outcome;
mod pool;
pub mod process;
mod prove;
mod refuter;
mod run;
mod select;
mod settings;
mod smt;
mod worker;

pub use cross_check::cross_check;
pub use left_out::LeftOut;
pub use outcome::Outcome;
pub use refuter::tests_file;
pub use run::{Event, verify};
pub use rustydl_solver::smt::External;
pub use select::{Selection, Shard};
pub use settings::{SavedProofs, Settings};
pub use worker::{WORKER_ARGUMENT, Workers, serve};
