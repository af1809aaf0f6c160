//! What has to be proved, and whether it is. Internal to rustydl, with no stable API. Trusted.
//!
//! ```text
//! Project ─▶ Target ─▶ Obligations ─(proofs, found elsewhere)─▶ Evidence ─▶ Linked ─Ledger─▶ Verdict
//! ```
//!
//! - It alone chooses the obligations, rules and options of a target, and it takes only the
//!   kernel's theorems about exactly those.
//! - It alone makes a [`Verdict`] that is `proved` or `trusted`. Other crates can withdraw one.
//! - [`Evidence`], [`Linked`] and [`Verdict`] each name their target. No other crate can make, edit
//!   or deserialise them.
//! - It never searches, and does not know the strategy, the solver, scripts or saved proofs.
//! - No verdict depends on the order in which evidence arrives.

#[cfg(doctest)]
mod boundary;
mod cache;
mod carrier;
mod dependencies;
mod evidence;
mod fingerprint;
mod instances;
mod key;
mod ledger;
mod link;
mod names;
mod project;
mod remarks;
mod target;
mod text_file;
mod verdict;

pub use cache::Slot;
pub use carrier::{Image, Sealed};
pub use evidence::{Evidence, Origin, execution};
pub use ledger::{Ledger, Position};
pub use link::Linked;
pub use names::names;
pub use project::{LoadError, LoadOptions, Project, compiler_version, time_to_read_rules};
pub use remarks::{Remarks, Unproved};
pub use rustydl_lower::driver::{Cache, Package};
pub use target::{Heading, Obligations, Semantics, Target, TargetId};
pub use text_file::read_text;
pub use verdict::Verdict;
