// A value from the logic can be a second `&mut` to a place.
use rustydl_contracts::*;
#[ensures(*a == 1 && *b == 2)]
fn two(a: &mut u8, b: &mut u8) {
    *a = 1;
    *b = 2;
}
#[lemma]
#[ensures(false)]
fn aliased() {
    let mut x = 0u8;
    let r = &mut x;
    let b = snap(&r);
    two(r, b);
}
//@ fails
pub fn bad() {
    ghost! { aliased() };
    assert!(false);
}
// run: bad()

//@ holds
#[lemma]
#[ensures(true)]
fn apart() {
    let (mut x, mut y) = (0u8, 0u8);
    two(&mut x, &mut y);
}
