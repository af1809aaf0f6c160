// Instances check the provisos that the text leads to, so a script may bring in no other.
use rustydl_contracts::*;

#[lemma]
#[requires(v.len() == usize::MAX)]
#[ensures(false)]
pub fn short<T>(mut v: Vec<T>, x: T) {
    v.push(x);
}

#[requires(v.len() == usize::MAX)]
pub fn g<T>(v: Vec<T>, x: T) {
    assert!(false);
}

//@ fails
pub fn full() {
    g(vec![(); usize::MAX], ());
}
// run: full()

//@ holds
#[requires(v.len() < 9)]
pub fn grows<T>(mut v: Vec<T>, x: T) {
    v.push(x);
}
