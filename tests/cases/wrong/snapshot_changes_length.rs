// A snapshot of a slice can be replaced by one of another length.
use rustydl_contracts::*;

#[ensures((**s).len() == a.len())]
pub fn keep(s: &mut Snapshot<[u8]>, a: &[u8]) {
    *s = snapshot!(*a);
}

//@ fails
pub fn caller() {
    let a: &[u8] = &[1, 2];
    let mut s = snapshot!(*a);
    keep(&mut s, &[1]);
    panic!()
}
// run: caller()

//@ holds
pub fn replaced() {
    let a: &[u8] = &[1, 2];
    let mut s = snapshot!(*a);
    keep(&mut s, &[1]);
    proof_assert!((*s).len() == 1);
}
