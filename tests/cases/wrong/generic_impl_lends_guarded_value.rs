// A write through what a generic impl lends can break an invariant inside a type parameter.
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

pub trait Lend<X> {
    #[requires(true)]
    fn lend(&mut self) -> &mut X;
}

pub struct Holder<T>(T);
impl<T> Lend<T> for Holder<T> {
    fn lend(&mut self) -> &mut T {
        &mut self.0
    }
}
impl<T: Check> Check for Holder<T> {
    fn check(&self) {
        self.0.check()
    }
}

#[requires(true)]
pub fn generic<U: Lend<Digit> + Check>(mut u: U) {
    u.lend().0 = 99;
    u.check();
}

//@ fails
pub fn caller() {
    generic(Holder(Digit(0)));
}
// run: caller()

//@ holds
#[requires(true)]
pub fn whole<X, U: Lend<X> + Check>(mut u: U, x: X) {
    *u.lend() = x;
    u.check();
}
