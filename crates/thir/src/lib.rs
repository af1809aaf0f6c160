//! Reads rustc's text as typed trees, and resolves the names and traits in them. Internal to
//! rustydl, with no stable API. Trusted.
//!
//! - Only [`dump`] knows the shape of the text. What it does not recognise is an error or an
//!   `Unknown` node, never a guess.
//! - Definitions are identified by the compiler's ids, never by a printed name.
//! - Undecided means unsupported: a lone candidate is no proof that it is the right one.
//! - It builds no term. Of the logic it knows only the names of operators and binding modes.
//! - It runs no process, and its callers cannot change what it has read.

pub mod crates;
pub mod dump;
pub mod items;
pub mod markers;
pub mod resolve;
pub mod thir;
pub mod types;
