//! Readers for formulas, taclets and `.key` files.
//!
//! This crate is trusted. It is internal to rustydl and has no stable API.
//!
//! Text is parsed into a tree of what is written, and then resolved in a [`Scope`] into terms. Both
//! steps recurse up to [`MAX_DEPTH`], so call them on a thread with a stack of 64 MiB.
//!
//! - Any text gives a well-sorted term or an error with its place, never a panic.
//! - What it does not understand is refused, never skipped.
//! - It compiles no Rust: the programs of a problem are handed to it.

mod error;
mod file;
mod lexer;
mod parse;
mod resolve;
mod scope;
mod subsorts;
mod taclet;
mod tree;

pub use error::{Error, Result};
pub use file::{Choices, Goal, Includes, KeyFile, Problem, calculus};
pub use scope::Scope;
pub use taclet::lemma_obligation;

pub const MAX_TEXT_BYTES: usize = 16 << 20;
/// Of brackets, and of the tree of a term: a chain of operators counts each one.
pub const MAX_DEPTH: u32 = 2_000;
pub const MAX_DIGITS: usize = 10_000;
