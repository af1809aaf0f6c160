//! Lowers typed trees to the programs and contracts of the logic. Internal to rustydl, with no
//! stable API. Trusted.
//!
//! - It infers no type and picks no impl: rustc and `rustydl_thir` do.
//! - A construct without an exact lowering is `Unsupported`, with its name and place.
//! - A function is lowered when first needed, and the result does not depend on the order of asking.
//! - It knows nothing of proofs, of the search for them, or of verdicts.

mod lower;
mod program;
mod spec;

use rustydl_thir::{crates, dump, items, resolve, thir, types};

pub use rustydl_driver as driver;

pub use lower::{ITEM_PROVISO, Section};
pub use program::{Entry, Error, Program, load, load_for, load_with_module, reachable};
