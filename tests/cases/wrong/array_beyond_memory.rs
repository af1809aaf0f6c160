// A generic proof takes its arrays to fit memory, so no instance may have one that does not.
use rustydl_contracts::*;
#[pure]
pub fn zeros<const N: usize>() -> [u8; N] {
    [0; N]
}
#[ensures(result < 1 << 48)]
pub fn number<const N: usize>() -> usize {
    ghost! { let _a = zeros::<N>(); }
    N
}
//@ fails
#[ensures(result == 1)]
pub fn zero() -> u8 {
    ghost! { let _a = zeros::<{ 1 << 50 }>(); }
    0
}
// run: zero()

//@ holds
#[ensures(result == 0)]
pub fn small() -> u8 {
    ghost! { let _a = zeros::<4>(); }
    0
}
//@ fails
pub fn large() {
    assert!(number::<{ 1 << 50 }>() < 1 << 48);
}
