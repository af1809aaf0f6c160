// A guessed variant that calls a method of a type parameter does not carry over to an instance.
use rustydl_contracts::*;
pub trait G {
    const ON: bool;
    #[pure]
    fn g(x: bool) -> u8;
}
pub struct A;
pub struct B;
impl G for A {
    const ON: bool = false;
    fn g(x: bool) -> u8 {
        x as u8
    }
}
impl G for B {
    const ON: bool = false;
    fn g(x: bool) -> u8 {
        !x as u8
    }
}
#[pure]
#[ensures(!(i == 0 && T::g(x) == 1 && T::g(!x) == 0 && U::g(x) == 0 && U::g(!x) == 1))]
pub fn f<T: G, U: G>(x: bool, i: u8) -> u8 {
    if i == 0 && T::g(x) == 1 && T::g(!x) == 0 {
        let _ = f::<U, T>(!x, i);
    }
    if i < T::g(x) && i < U::g(x) && T::ON {
        f::<T, U>(x, i + 1)
    } else {
        0
    }
}
//@ fails
pub fn bad() {
    ghost! { f::<A, B>(true, 0); };
    assert!(false);
}
// run: bad()

//@ holds
pub fn good() {
    assert!(A::g(true) == 1);
}
