//! Four mistakes and how they are reported. Nothing marked `fails` here is proved.
//!
//!     rustydl verify examples/bugs.rs --all

use rustydl_contracts::*;

/// Subtracts before it tests for the empty array.
//@ fails
pub fn last<const N: usize>(a: &[u8; N]) -> Option<u8> {
    let end = N - 1;
    if N == 0 { None } else { Some(a[end]) }
}

/// Returns the wrong bound.
//@ fails
#[requires(low <= high)]
#[ensures(low <= result && result <= high)]
#[ensures(value > high ==> result == high)]
pub fn clamp(value: i32, low: i32, high: i32) -> i32 {
    if value < low {
        low
    } else if value > high {
        low
    } else {
        value
    }
}

/// Is right, but relies on `clamp`.
//@ fails
#[ensures(result <= 100)]
pub fn percentage(value: i32) -> i32 {
    clamp(value, 0, 100)
}

/// Is right, but its invariant does not say that `best` is the largest so far.
//@ fails
#[ensures(forall(|i: usize| i < a.len() ==> a[i] <= result))]
pub fn largest(a: &[u8]) -> u8 {
    let (mut best, mut next) = (0, 0);
    #[invariant(next <= a.len())]
    while next < a.len() {
        if a[next] > best {
            best = a[next];
        }
        next += 1;
    }
    best
}
