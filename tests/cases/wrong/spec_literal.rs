use rustydl_contracts::*;

// rustc types 256 as a `u8`, but a specification keeps its value.
//@ fails
#[ensures(x + y >= 256)]
pub fn sum_is_large(x: u8, y: u8) {}

// x = y = 140 meets the precondition as written.
//@ fails
#[requires(x + y < 300)]
pub fn add(x: u8, y: u8) -> u8 {
    x + y
}

//@ holds
#[requires(x + y < 256)]
pub fn add_small(x: u8, y: u8) -> u8 {
    x + y
}

//@ holds
#[ensures(x + y < 0x200 && x + y < 511u8 && z - 1 >= -129 && int(w) < 4_294_967_296)]
#[ensures(300 as u8 == 44 && 0xFF as i8 == -1)]
pub fn every_form(x: u8, y: u8, z: i8, w: u32) {}

//@ fails
#[ensures(int(w) >= 4_294_967_296)]
pub fn beyond_i32(w: u32) {}

//@ fails
#[ensures(int(w) >= 1 << 32)]
pub fn shifted_out(w: u32) {}

//@ fails
#[requires(x == 0)]
#[ensures(matches!(x + x, 256))]
pub fn in_a_pattern(x: u8) {}

//@ holds
#[requires(x == 128)]
#[ensures(matches!(x + x, 256) && matches!(x + x, 1..=0x1_2C) && matches!(x + x, 200..))]
#[ensures(matches!(x, b'a'..=u8::MAX) && matches!(x - 129, ..1))]
pub fn in_ranges(x: u8) {}

//@ fails
#[requires(matches!(x + y, 0..300))]
pub fn add_in_range(x: u8, y: u8) -> u8 {
    x + y
}

macro_rules! within {
    ($value:expr, $low:literal, $high:literal) => {
        matches!($value, $low..=$high)
    };
}

//@ fails
#[requires(within!(x + y, 0, 300))]
pub fn add_by_macro(x: u8, y: u8) -> u8 {
    x + y
}

//@ fails
#[ensures(v.iter().all(|x| *x + *x >= 256))]
pub fn in_a_closure(v: &[u8]) {}

//@ holds
#[ensures(v.iter().all(|x| *x + *x < 512))]
pub fn bound_in_a_closure(v: &[u8]) {}

//@ fails
#[ensures(x >= const { 256 })]
pub fn in_a_constant(x: u8) {}

#[logic]
fn is_small(x: u8, y: u8) -> bool {
    x + y < 300
}

//@ fails
#[requires(is_small(x, y))]
pub fn add_by_definition(x: u8, y: u8) -> u8 {
    x + y
}

//@ fails
pub fn in_an_assertion(x: u8) {
    proof_assert!(x >= 256);
}

//@ fails
pub fn in_ghost_code(x: u8) {
    ghost! { assert!(x >= 256); }
}

//@ holds
#[lemma]
fn unbounded_in_ghost_code(x: u32) {
    assert!(int(x) < 4_294_967_296 && int(4_294_967_296) > x);
}

#[pure]
#[allow(overflowing_literals)]
fn all_ones() -> i8 {
    0xFF
}

//@ holds
#[ensures(result == -1 && result == all_ones())]
pub fn code_that_runs_wraps() -> i8 {
    all_ones()
}

#[logic]
fn limit<const N: u8>() -> u8 {
    N
}

//@ fails
#[ensures(x >= limit::<256>())]
pub fn in_a_generic_argument(x: u8) {}

//@ holds
#[ensures(x <= limit::<255>())]
pub fn bound_in_a_generic_argument(x: u8) {}
