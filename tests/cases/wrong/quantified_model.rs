// A quantified variable ranges over the values of its type, not over those of the model's fields.
use rustydl_contracts::*;
use std::num::NonZeroU8;

//@ holds
#[ensures(forall(|n: NonZeroU8| n.get() != 0))]
pub fn none_is_zero() {}

//@ fails
#[requires(forall(|n: NonZeroU8| n.get() != 0))]
pub fn nothing_follows_from_that() {
    panic!();
}

//@ fails
#[ensures(exists(|n: Option<NonZeroU8>| matches!(n, Some(n) if n.get() == 0)))]
pub fn none_is_zero_inside_another_type() {}
