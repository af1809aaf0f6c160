// A `&mut` that is chosen inside `old` shows what it lent at the entry.
use rustydl_contracts::*;
//@ fails
#[ensures(old(*(if c { &p } else { &q }).0) == 5)]
pub fn bad(c: bool, p: (&mut u8,), q: (&mut u8,)) {
    *p.0 = 5;
    *q.0 = 5;
}
//@ fails
#[requires(i < 2)]
#[ensures(old(**[&p, &q][i]) == 5)]
pub fn bad2(i: usize, p: &mut u8, q: &mut u8) {
    *p = 5;
    *q = 5;
}
// run: bad(true, (&mut 0,), (&mut 0,))

//@ holds
#[requires(i < 2 && *p == 1 && *q == 1)]
#[ensures(old(**[&p, &q][i]) == 1 && old(*(if i == 0 { &r } else { &r }).0) == old(*r.0))]
pub fn at_the_entry(i: usize, p: &mut u8, q: &mut u8, r: (&mut u8,)) {
    (*p, *q, *r.0) = (5, 5, 5);
}
