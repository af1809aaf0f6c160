// An impl can return the `&mut` to a type parameter as one to a type with an invariant.
use rustydl_contracts::*;

#[invariant(self.0 < 10)]
pub struct Digit(u8);

pub trait Check {
    #[requires(true)]
    fn check(&self);
}
impl Check for Digit {
    fn check(&self) {
        assert!(self.0 < 10)
    }
}

pub trait Convert<A, B> {
    #[requires(true)]
    fn convert(a: A) -> B;
}
pub struct Identity;
impl<T> Convert<T, T> for Identity {
    fn convert(a: T) -> T {
        a
    }
}

#[requires(true)]
pub fn generic<U: Check, M: for<'a> Convert<&'a mut U, &'a mut Digit>>(mut u: U) {
    M::convert(&mut u).0 = 99;
    u.check()
}

//@ fails
pub fn caller() {
    generic::<Digit, Identity>(Digit(0))
}
// run: caller()

//@ holds
#[requires(true)]
pub fn untouched<U: Check>(u: U) {
    u.check()
}
