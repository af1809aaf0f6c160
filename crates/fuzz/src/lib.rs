//! Tests rustydl against the compiler. This crate is internal and is not published.
//!
//! Each random program is compiled and run on all of its inputs. From those runs come one true and
//! one false claim. The interpreter must compute what the compiled code does, the true claim must
//! not be refuted, and the false one must not be proved.

mod claims;
mod compare;
mod generate;
mod native;
mod program;
mod shrink;

pub use compare::{Disagreement, Kind, Tally, compare};
pub use generate::generate;
pub use program::Program;
pub use shrink::shrink;
