// Generic code takes a pure method for a function, even if an impl is for a type that holds a `&mut`.
use rustydl_contracts::*;
pub trait D {
    #[pure]
    fn d(&self, v: &Vec<u8>) -> usize;
}
impl D for &mut u8 {
    fn d(&self, v: &Vec<u8>) -> usize {
        v.capacity()
    }
}
#[requires(true)]
pub fn g<T: D>(t: T) {
    let a: Vec<u8> = Vec::new();
    let b: Vec<u8> = Vec::with_capacity(9);
    assert!(t.d(&a) == t.d(&b));
}
//@ fails
pub fn bad() {
    g(&mut 0u8)
}
// run: bad()

pub trait Length {
    #[pure]
    fn of(&self, v: &Vec<u8>) -> usize;
}
impl Length for &mut u8 {
    //@ holds
    fn of(&self, v: &Vec<u8>) -> usize {
        v.len()
    }
}
