//! Contracts for the rustydl verifier.
//!
//! ```
//! use rustydl_contracts::*;
//!
//! #[requires(a.len() > 0)]
//! #[ensures(forall(|k: usize| k < a.len() ==> a[k] <= result))]
//! fn greatest(a: &[u8]) -> u8 {
//!     let mut best = a[0];
//!     #[invariant(forall(|k: usize| k < i ==> a[k] <= best))]
//!     for i in 1..a.len() {
//!         best = best.max(a[i]);
//!     }
//!     best
//! }
//! assert_eq!(greatest(&[3, 9, 4]), 9);
//! ```
//!
//! Annotations become dead code: rustc checks their types, and they cost nothing at run time. The
//! functions and types of this crate have meaning in specifications only, and panic if run.

#![no_std]

mod int;
mod seq;
mod snapshot;

pub use int::{Int, Integer, int};
pub use rustydl_contracts_macros::{
    after_expiry, assert_on_expiry, body_invariant, body_variant, ensures, extern_spec, formula,
    formula as rml, ghost, invariant, lemma, logic, modifies, predicate, proof_assert,
    proof_assert as prusti_assert, prusti_assume, prusti_refute, pure, pure as strictly_pure,
    refine_spec, refine_trait_spec, refine_trait_spec as print_counterexample, requires, spec,
    terminates, trusted, variant, verified,
};
pub use seq::{Seq, seq};
pub use snapshot::Snapshot;

fn specification_only() -> ! {
    panic!("this exists only in specifications")
}

/// The value that an expression had when the function was entered.
pub fn old<T>(_expression: T) -> T {
    specification_only()
}

/// `forall(|i: usize| ..)`: the condition holds for all values of the variables' types.
pub fn forall<T>(_condition: T) -> bool {
    specification_only()
}

/// `exists(|i: usize| ..)`: the condition holds for some values of the variables' types.
pub fn exists<T>(_condition: T) -> bool {
    specification_only()
}

/// How many rounds the innermost enclosing `for` loop has finished.
pub fn iterations() -> usize {
    specification_only()
}

/// The value behind a reference, whether or not it can be copied.
pub fn snap<T>(_value: &T) -> T {
    specification_only()
}

/// In `#[after_expiry]`, a value just before the returned `&mut` is given up.
pub fn before_expiry<T>(_expression: T) -> T {
    specification_only()
}

/// Prusti's name for `===`.
#[logic]
pub fn snapshot_equality<T>(left: T, right: T) -> bool {
    formula!(left === right)
}

/// Claims that two values are equal in the logic.
#[macro_export]
macro_rules! prusti_assert_eq {
    ($left:expr, $right:expr $(,)?) => { $crate::proof_assert!(($left) === ($right)) };
}

/// Claims that two values differ in the logic.
#[macro_export]
macro_rules! prusti_assert_ne {
    ($left:expr, $right:expr $(,)?) => { $crate::proof_assert!(($left) !== ($right)) };
}
