// A range can have more items than a `usize` counts.
use rustydl_contracts::*;

#[pure]
pub fn none_is_zero(n: u128) -> bool {
    (0..n).rev().all(|x| x != 0)
}

// False, as 0 is in the range; a run would take 2^128 steps to return `false`.
//@ fails
#[ensures(none_is_zero(u128::MAX))]
pub fn claims() {}
// run: claims()

#[pure]
fn all_below(n: u8) -> bool {
    (0..n).rev().all(|x| x < n)
}

//@ holds
#[ensures(all_below(n))]
pub fn over_a_short_one(n: u8) {}
