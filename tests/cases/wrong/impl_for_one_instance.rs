// The only impl that fits a generic goal need not be the one that runs at an instance.
use rustydl_contracts::*;
pub trait Marker {}
pub trait Tr<T> {
    const V: u32;
}
impl<T: Marker> Tr<T> for u8 {
    const V: u32 = 1;
}
pub struct S;
impl Tr<S> for u8 {
    const V: u32 = 2;
}
pub trait Has: Sized {
    type X: Tr<Self>;
}
impl Has for S {
    type X = u8;
}
fn helper<T: Has>() -> u32 {
    <T::X as Tr<T>>::V
}

#[ensures(result == 1)]
pub fn only<T: Has<X = u8>>() -> u32 {
    helper::<T>()
}

//@ fails
pub fn caller() {
    assert!(only::<S>() == 1)
}
// run: caller()

//@ holds
#[ensures(result == 1)]
pub fn marked<T: Marker>() -> u32 {
    <u8 as Tr<T>>::V
}
