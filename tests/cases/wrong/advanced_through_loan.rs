// How far `any` advances an iterator depends on what its closure reads through a `&mut`.
use rustydl_contracts::*;

fn after(q: &(&mut u8,)) -> u8 {
    let mut it = 0u8..10;
    it.any(move |i| {
        let p = q;
        i == *p.0
    });
    it.start
}

// With 0 at the entry, the sides are 1 and 4.
//@ fails
#[ensures(old(after(&t)) == after(&t))]
pub fn set(t: (&mut u8,)) {
    *t.0 = 3;
}
// run: set((&mut 0,))

//@ holds
#[ensures((0u8..10).any(|i| i == *a))]
pub fn good(a: &mut u8) {
    *a = 3;
}
