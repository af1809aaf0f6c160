// The generic proof decides which invariants a function that they call has shown.
use rustydl_contracts::*;
#[invariant(if N == 0 { self.a > 0 } else { mk::<N>().a == 0 })]
pub struct S<const N: usize> {
    a: u8,
}
#[pure]
pub fn mk<const N: usize>() -> S<N> {
    S { a: 0 }
}
//@ fails
pub fn bad() {
    let s = mk::<0>();
    assert!(s.a > 0);
}
// run: bad()

//@ holds
pub fn good(s: S<0>) {
    assert!(s.a > 0);
}
