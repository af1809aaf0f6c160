//! The plain data that all front ends share. Internal to rustydl, with no stable API. Not trusted.
//!
//! - It knows nothing of proofs, rules or programs. From the logic it takes only places in the source.
//! - No value of it is evidence of anything: anyone can make one.
//! - The names of serialised fields are promised to users, and stay.
//! - `web/src/protocol.ts` is generated from it, and a test fails when that file is stale.

mod finding;
#[cfg(test)]
mod typescript;
pub mod view;
pub mod workbench;

pub use finding::{Finding, Note, Place, Status, StopReason, Values, listed};
