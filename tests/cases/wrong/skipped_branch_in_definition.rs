// A generic definition skips a branch that an instance surely takes.
use rustydl_contracts::*;
pub enum Void {}
#[logic]
fn void() -> Void {
    panic!()
}
#[logic]
fn p<const B: bool>() -> u8 {
    if B {
        match void() {}
    } else {
        5
    }
}
#[logic]
fn q<const B: bool>() -> u8 {
    if B {
        match void() {}
    } else {
        6
    }
}
#[lemma]
#[ensures(p::<B>() == 5 && q::<B>() == 6)]
fn m<const B: bool>() {}
//@ fails
#[verified]
pub fn bad(x: u8) {
    ghost!(m::<true>());
    proof_assert!(p::<true>() == q::<true>());
    assert!(x != 255);
}
// The same without an empty type.
#[logic]
fn d<const N: u8>() -> u8 {
    match (N + N, true) {
        (0..=255, true) => 1,
        (_, false) => 7,
    }
}
#[logic]
fn e<const N: u8>() -> u8 {
    match (N + N, true) {
        (0..=255, true) => 2,
        (_, false) => 7,
    }
}
#[lemma]
#[ensures(d::<N>() == 1 && e::<N>() == 2)]
fn l<const N: u8>() {}
//@ fails
#[verified]
pub fn bad2(x: u8) {
    ghost!(l::<200>());
    proof_assert!(d::<200>() == e::<200>());
    assert!(x != 255);
}
// run: bad(255)

//@ holds
#[ensures(p::<false>() == 5 && d::<3>() == 1)]
pub fn where_nothing_is_skipped() {}
