// After the loop `r` may point to `a`, and the write through it must change `a`.
use rustydl_contracts::*;

//@ fails
pub fn write_misses_the_lender(n: u8) -> u8 {
    let (mut a, mut b) = (0u8, 0u8);
    let (mut r, mut other) = (&mut b, Some(&mut a));
    let mut i = 0;
    while i < n {
        if let Some(next) = other.take() {
            r = next;
        }
        i += 1;
    }
    let before = snapshot!(a);
    *r = 5;
    proof_assert!(*before == a);
    a
}
// run: assert!(write_misses_the_lender(1) == 0)

//@ holds
pub fn a_snapshot_of_something_else(n: u8, c: u8) {
    let (mut a, mut b) = (0u8, 0u8);
    let (mut r, mut other) = (&mut b, Some(&mut a));
    let mut i = 0;
    while i < n {
        if let Some(next) = other.take() {
            r = next;
        }
        i += 1;
    }
    let before = snapshot!(c);
    *r = 5;
    proof_assert!(*before == c);
}
