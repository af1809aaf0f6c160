//! Scripts, tactics, goals as shown, and saved proofs. Internal to rustydl, with no stable API.
//! Not trusted.
//!
//! - It changes a proof only by handing steps to the kernel, and gets its obligations from
//!   `rustydl-verdict`. A fault here can lose a proof and cannot forge one.
//! - A [`Session`] is determined by its script, so another process can restore it.
//! - It knows one target at a time, and nothing of verdicts, the cache or scheduling.
//! - A file of the user's is replaced in one step, or not at all.

mod files;
pub mod proof_text;
pub mod saved;
pub mod script;
mod session;
mod threads;
pub mod wording;

pub use files::{pause_writes, write_atomically};
pub use session::{
    History, Progress, STOPPED, Scripts, Search, Session, check_scripts, sequent_text,
};
pub use threads::{catching, spawn_prover};
