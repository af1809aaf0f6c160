// A pure impl for a type with a `&mut` is evaluated in place, so nothing keeps it within its type.
use rustydl_contracts::*;

pub trait Get {
    #[pure]
    fn get(&self) -> u8;
}
pub struct Holder<'a, const N: u8>(&'a mut u8);
impl<const N: u8> Holder<'_, N> {
    const A: u8 = N + 200;
}
impl<const N: u8> Get for Holder<'_, N> {
    fn get(&self) -> u8 {
        Self::A
    }
}

#[ensures(t.get() <= 255)]
pub fn is_small<T: Get>(t: &T) {}

//@ fails
pub fn caller() {
    let mut x = 0;
    is_small(&Holder::<100>(&mut x));
    panic!()
}
// run: caller()

//@ holds
pub fn fits(x: &mut u8) {
    assert!(Holder::<1>::A == 201);
}
