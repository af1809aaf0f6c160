// rustc checks no borrows after a `formula!`, which diverges.
use rustydl_contracts::*;
pub enum Never {}
#[lemma]
#[ensures(false)]
fn absurd(x: Never) {
    match x {}
}
#[lemma]
#[ensures(false)]
fn uninitialised() {
    let _b = formula!(true);
    let x: Never;
    absurd(x);
    return;
}
#[ensures(*a == 1 && *b == 2)]
fn two(a: &mut u8, b: &mut u8) {
    *a = 1;
    *b = 2;
}
#[lemma]
#[ensures(false)]
fn aliased() {
    let _b = formula!(true);
    let mut x = 0u8;
    two(&mut x, &mut x);
    return;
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
