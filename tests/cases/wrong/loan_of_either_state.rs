// A reference that may come from `old` lends one of two values.
use rustydl_contracts::*;
//@ fails
#[requires(I < 2 && J < 2)]
#[ensures(*[old(a), a][I..][0] == *[old(a), a][J..][0])]
pub fn set<const I: usize, const J: usize>(a: &mut u8) {
    *a = 1;
}
//@ fails
pub fn bad() {
    let mut x = 0;
    set::<0, 1>(&mut x);
    assert!(x == 0);
}
// run: bad()

//@ holds
#[ensures(*[old(a), a][1] == 1)]
pub fn good(a: &mut u8) {
    *a = 1;
}
