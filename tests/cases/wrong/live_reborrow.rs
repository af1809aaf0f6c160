// A reference can outlive a loop that moves the one that it was borrowed from.
use rustydl_contracts::*;

//@ fails
#[verified]
pub fn live_reborrow(n: u8) {
    let (mut x, mut y) = (0u8, 0u8);
    let mut spare = Some(&mut y);
    let mut p = &mut x;
    let r = &mut *p;
    let mut i = 0;
    #[invariant(true)]
    while i < n {
        if let Some(other) = spare.take() {
            p = other;
        }
        i += 1;
    }
    *r = 5;
    *p = 7;
    assert!(x == 5);
}
// run: live_reborrow(0)

//@ holds
#[verified]
pub fn the_parent_is_used_afterwards(a: &mut [u8]) {
    let (length, mut rest) = (a.len(), &mut *a);
    while let [first, tail @ ..] = rest {
        *first = 0;
        rest = tail;
    }
    assert!(a.len() == length);
}
