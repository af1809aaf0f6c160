// An index outside `old` is read at present, whatever it indexes.
use rustydl_contracts::*;

pub trait Read {
    #[pure]
    fn read(&self) -> u8;
}
impl Read for &mut u8 {
    fn read(&self) -> u8 {
        **self
    }
}

#[ensures(*b == 1 && result == old(t)[*b].read())]
pub fn second<T: Read>(t: &[T; 2], b: &mut usize) -> u8 {
    *b = 1;
    t[1].read()
}

// The generic proof means the index at the exit, and the instance that at the entry.
//@ fails
pub fn caller() {
    let (mut x, mut y, mut b) = (10u8, 20u8, 0);
    assert!(second(&[&mut x, &mut y], &mut b) == 10);
}

// `*b` is 1 at the exit, so the left side is 20.
//@ fails
#[requires(*t[0] == 10 && *t[1] == 20 && *b == 0)]
#[ensures(*old(&t)[*b] == 10)]
pub fn outside(t: [&mut u8; 2], b: &mut usize) {
    *b = 1;
}

//@ fails
#[requires(*t[0] == 10 && *t[1] == 20 && *b == 0)]
#[ensures({ let i = *b; i == 1 && old(*t[i]) == 10 })]
pub fn named(t: [&mut u8; 2], b: &mut usize) {
    *b = 1;
}

// Through `with_bound_names` alone: `r` is `&a` at the exit, but its condition goes under `Old`.
//@ fails
#[requires(*a == 10 && *b == 20 && !*c)]
#[ensures({ let r = if *c { &a } else { &b }; old(**r) == 20 })]
pub fn chosen(a: &mut u8, b: &mut u8, c: &mut bool) {
    *c = true;
}

// In a body, a parameter as the index is enough.
//@ fails
#[requires(*t[0] == 10 && *t[1] == 20 && n == 0)]
pub fn body(t: [&mut u8; 2], mut n: usize) {
    n = 1;
    proof_assert!(*old(&t)[n] == 10);
}
// run: caller()

//@ holds
#[requires(*t[0] == 10)]
#[ensures(*old(&t)[0] == 10)]
pub fn good(t: [&mut u8; 2]) {
    *t[0] = 1;
}
