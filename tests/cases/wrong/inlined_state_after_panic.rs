// Inlining by hand must not reach a model whose state after a panic is not that of `std`.
use rustydl_contracts::*;

#[requires(v.len() > 5 && false)]
pub fn ext(v: &mut Vec<u8>) {
    v.extend((0u8..2).map(|x| 1 / (1 - x)));
}

//@ fails
#[spec(panics(v.len() == old(v.len())))]
pub fn adds_nothing(v: &mut Vec<u8>) {
    ext(v)
}
// run: adds_nothing(&mut vec![])

#[requires(x > 0)]
pub fn push(v: &mut Vec<u8>, x: u8) {
    v.push(1 / x);
}

//@ holds
#[spec(panics(v.len() == old(v.len())))]
pub fn inlines(v: &mut Vec<u8>) {
    push(v, 0)
}
