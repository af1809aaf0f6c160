//! Internal to rustydl, with no stable API: loading, verifying, stepping and saving.
//!
//! A [`Project`] holds [`Target`]s. Verifying them makes an attempt at each, and at every function
//! whose contract they use; the dependency check then turns the attempts into [`Outcome`]s.

mod attempt;
mod cache;
mod contradictions;
mod cross_check;
mod dependencies;
mod explain;
mod files;
mod fingerprint;
mod instances;
mod key;
mod ledger;
mod left_out;
mod outcome;
mod project;
mod proof_text;
mod prove;
mod refuter;
mod run;
mod saved;
pub mod script;
mod select;
pub mod session;
mod settings;
mod smt;
mod target;
mod theorems;
mod threads;

pub use files::{pause_writes, write_atomically};
pub use left_out::LeftOut;
pub use outcome::{Finding, Note, Outcome, Place, Status, Values, listed};
pub use project::{LoadError, LoadOptions, Project, compiler_version, time_to_read_rules};
pub use refuter::tests_file;
pub use run::Event;
pub use rustydl_lower::driver::Package;
pub use rustydl_solver::smt::External;
pub use saved::UNSAVED;
pub use select::{Selection, Shard};
pub use settings::{ProofDetail, SavedProofs, Settings};
pub use target::Target;
pub use threads::{catching, spawn_prover};
