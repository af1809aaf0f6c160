// A callee with a contract omits its panic messages, so a proof of a panic cannot inline it.
use rustydl_contracts::*;
use std::fmt;

pub struct Endless;
impl fmt::Display for Endless {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        loop {}
    }
}

#[requires(x > 0)]
pub fn callee(x: u8) {
    if x == 0 {
        panic!("{}", Endless)
    }
}

//@ fails
#[spec(panics)]
pub fn b() {
    callee(0)
}
// run: b()

#[requires(x > 0)]
pub fn plain(x: u8) {
    assert!(x > 0);
}

//@ holds
#[spec(panics)]
pub fn inlines() {
    plain(0)
}
