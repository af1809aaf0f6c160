//! Internal to rustydl, with no stable API: the bridge from rustc to the logic.

mod crates;
mod dump;
mod items;
mod lower;
pub mod native;
mod program;
mod resolve;
mod spec;
mod thir;
mod types;

pub use rustydl_driver as driver;

pub use lower::{ITEM_PROVISO, Section};
pub use program::{Entry, Error, Program, load, load_for, load_with_module, reachable};
