// In a specification, the index of a place that is written must not move its base.
use rustydl_contracts::*;
#[allow(unused_assignments)]
fn first() -> u8 {
    let (mut a, mut b) = ([0u8; 2], [0u8; 2]);
    let mut p = &mut a;
    p[{
        p = &mut b;
        0
    }] = 1;
    a[0]
}
//@ fails
#[ensures(result == first())]
pub fn bad() -> u8 {
    1
}
// run: assert!(bad() == first())

fn plain() -> u8 {
    let mut a = [0u8; 2];
    let p = &mut a;
    p[0] = 1;
    a[0]
}

//@ holds
#[ensures(result == plain())]
pub fn good() -> u8 {
    1
}
