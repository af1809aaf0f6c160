// A slice keeps its length, but a box of one can be replaced.
use rustydl_contracts::*;

#[ensures(true)]
fn shrink(b: &mut Box<[u8]>) {
    *b = Box::new([1u8]);
}

//@ fails
#[requires(b.len() == 2)]
pub fn by_call(mut b: Box<[u8]>) {
    shrink(&mut b);
    assert!(b.len() == 2);
}

//@ fails
#[requires(b.len() == 2)]
pub fn by_loop(mut b: Box<[u8]>, n: u8) {
    let mut i = 0;
    #[invariant(true)]
    while i < n {
        b = Box::new([1u8]);
        i += 1;
    }
    assert!(b.len() == 2);
}
// run: by_call(Box::new([0, 0])); by_loop(Box::new([0, 0]), 1)

#[ensures(true)]
fn scramble(_items: &mut [u8]) {}

//@ holds
#[requires(b.len() == 2 && v.len() == 3)]
pub fn lent_as_a_slice(mut b: Box<[u8]>, mut v: Vec<u8>) {
    scramble(&mut b);
    scramble(&mut v);
    assert!(b.len() == 2 && v.len() == 3);
}
