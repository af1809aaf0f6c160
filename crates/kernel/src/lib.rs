//! The proof checker. Only this crate can make a [`Theorem`].
//!
//! This crate is internal to rustydl and has no stable API.

mod taclet;

pub use taclet::{Condition, Premise, Replacement, RuleBase, Standing, Taclet, Test, TypeClass};
