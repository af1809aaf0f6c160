// rustc checks no borrows in the body of a logic function.
use rustydl_contracts::*;
#[ensures(*a == 1 && *b == 2)]
fn two(a: &mut u8, b: &mut u8) {
    *a = 1;
    *b = 2;
}
#[logic]
#[ensures(false)]
fn aliased() {
    let mut x = 0u8;
    two(&mut x, &mut x);
}
pub enum Never {}
#[lemma]
#[ensures(false)]
fn absurd(x: Never) {
    match x {}
}
#[logic]
#[ensures(false)]
fn uninitialised() {
    let x: Never;
    absurd(x);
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
