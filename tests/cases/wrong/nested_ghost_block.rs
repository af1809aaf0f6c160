// A ghost block inside another must prove what running code assumes, too.
use rustydl_contracts::*;

//@ fails
#[requires(n <= isize::MAX as usize)]
#[ensures(n < 1 << 48)]
pub fn nested(n: usize) {
    ghost! { let _m = n; ghost! { let _v = vec![0u8; n]; }; }
}

//@ holds
#[requires(n < 9)]
#[ensures(n < 1 << 48)]
pub fn small(n: usize) {
    ghost! { let _m = n; ghost! { let _v = vec![0u8; n]; }; }
}
