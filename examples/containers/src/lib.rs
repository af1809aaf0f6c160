//! A package with generic containers, each proved once for all element types.
//!
//!     cd examples/containers && cargo rustydl verify

pub mod brackets;
pub mod queue;
pub mod stack;
