//! Tests rustydl against the compiler. This crate is internal and is not published.
//!
//! Each random program is compiled and run on all of its inputs. From those runs come one true and
//! one false claim. The interpreter must compute what the compiled code does, the true claim must
//! not be refuted, and the false one must not be proved. Each other [`Net`] has random annotations
//! or random steps try to get a false claim proved.

mod annotated;
mod claims;
mod compare;
mod generate;
mod native;
mod net;
mod program;
mod shrink;
mod steps;

pub use compare::{Disagreement, Kind, Tally, compare};
pub use generate::generate;
pub use net::Net;
pub use program::Program;
pub use shrink::shrink;
