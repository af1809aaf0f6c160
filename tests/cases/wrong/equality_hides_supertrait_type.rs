// An equality in a bound fixes the trait's own type, and not a namesake in its supertrait.
use rustydl_contracts::*;
pub trait Val {
    const V: u32;
}
impl Val for u8 {
    const V: u32 = 1;
}
impl Val for u16 {
    const V: u32 = 2;
}
pub trait Super {
    type X: Val;
}
pub trait Sub: Super {
    type X;
}
pub struct S;
impl Super for S {
    type X = u16;
}
impl Sub for S {
    type X = u8;
}

#[ensures(result == 1)]
pub fn shadow<T: Sub<X = u8>>() -> u32 {
    <<T as Super>::X as Val>::V
}

//@ fails
pub fn caller() {
    assert!(shadow::<S>() == 1)
}
// run: caller()

//@ holds
#[ensures(result == 1)]
pub fn own<T: Super<X = u8>>() -> u32 {
    <<T as Super>::X as Val>::V
}
