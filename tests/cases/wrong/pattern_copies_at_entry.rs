// What the pattern of a parameter copies is fixed at the entry.
use rustydl_contracts::*;
//@ fails
#[ensures(x == 5)]
pub fn bad(r @ &mut x: &mut u8) {
    *r = 5;
}
// run: bad(&mut 0)

//@ holds
#[requires(x == 4)]
#[ensures(x == 4 && *r == 5)]
pub fn good(r @ &mut x: &mut u8) {
    *r = 5;
}
