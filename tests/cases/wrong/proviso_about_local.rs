// A generic proof also assumes that the items of its local slices take space.
use rustydl_contracts::*;

#[ensures(true)]
pub fn room<T: Copy, const N: usize>(x: T, n: u8) {
    let a = [x; N];
    let whole: &[T] = &a;
    let mut s = whole;
    let mut i = 0;
    #[invariant(true)]
    while i < n {
        s = whole;
        i += 1;
    }
    let _v = Vec::<u32>::with_capacity(s.len());
}

//@ fails
pub fn reserves() {
    room::<(), { usize::MAX }>((), 1)
}
// run: reserves()

//@ holds
pub fn bytes() {
    room::<u8, 4>(0, 1)
}
