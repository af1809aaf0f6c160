// A read through a chosen `&mut` to a local of a specification must not outlive a write.
use rustydl_contracts::*;

#[allow(unused_assignments)]
fn earlier(c: bool) -> u8 {
    let (mut x, mut y) = (1u8, 2u8);
    let both = [&mut x, &mut y];
    let v = *both[c as usize];
    y = 5;
    let w = if c { v } else { 0 };
    w.wrapping_add(0)
}

// `earlier(true)` is 2.
//@ fails
#[ensures(earlier(c) == result)]
pub fn five(c: bool) -> u8 {
    if c {
        5
    } else {
        0
    }
}

// A second way, without a primitive: two such reads, before and after a write, fold to `true`, and so the last check for a serial in `run` sees nothing. `same(0)` is false.
fn same(i: usize) -> bool {
    let (mut x, mut y) = (1u8, 2u8);
    let both = [&mut x, &mut y];
    let v = *both[i % 2];
    *both[0] = 7;
    v == *both[i % 2]
}

//@ fails
#[ensures(same(i))]
pub fn unchanged(i: usize) {}
// run: five(true)

fn first() -> u8 {
    let (mut x, mut y) = (1u8, 2u8);
    let both = [&mut x, &mut y];
    *both[0]
}

//@ holds
#[ensures(result == first())]
pub fn good() -> u8 {
    1
}
