// Two empty slices can be the same place.
use rustydl_contracts::*;

#[ensures(a !== b)]
#[allow(unused)]
fn apart(a: &mut [u8], b: &mut [u8]) {}

//@ fails
pub fn empty_halves() {
    let mut v: [u8; 0] = [];
    let (a, b) = v.split_at_mut(0);
    apart(a, b);
    assert!(false);
}
// run: empty_halves()

//@ holds
#[ensures(a === old(a))]
pub fn sameness_can_be_claimed(a: &mut [u8]) {}
