//! One result of each status that is no success, for the fields of their findings.

use rustydl_contracts::*;

#[requires(n == 255)]
#[ensures(result < 10)]
pub fn refuted(n: u8, is_up: bool) -> u8 {
    if is_up { n + 1 } else { 0 }
}

#[ensures(result < 10)]
pub fn conditional() -> u8 {
    refuted(255, false)
}

#[ensures(result >= n)]
fn weak(n: u8) -> u8 {
    n
}

#[ensures(result == n)]
pub fn open(n: u8) -> u8 {
    weak(n)
}

#[ensures(true)]
pub fn unsupported(pointer: *const u8) -> u8 {
    unsafe { *pointer }
}

#[requires(n > 5 && n < 3)]
pub fn vacuous(n: u8) {}
