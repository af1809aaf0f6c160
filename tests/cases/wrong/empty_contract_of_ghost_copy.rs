// The proof of a function that runs does not stand for its copy in ghost code.
use rustydl_contracts::*;
pub enum Void {}
pub trait Tr: Sized {
    const V: Self;
}
impl Tr for Void {
    const V: Void = panic!();
}
pub fn mk<T: Tr>() -> T {
    T::V
}
#[lemma]
#[ensures(exists(|x: T| true))]
pub fn inhabited<T: Tr>() {
    let _x = mk::<T>();
}
#[lemma]
#[ensures(exists(|x: T| true))]
pub fn outer<T: Tr>() {}
//@ fails
#[ensures(result == 1)]
pub fn zero() -> u8 {
    ghost!(outer::<Void>());
    0
}
// run: zero()

//@ holds
pub fn made<T: Tr>() -> T {
    mk::<T>()
}
