// The impl of a definition owes no invariants, so its result is no valid value.
use rustydl_contracts::*;

pub trait Chk {
    #[pure]
    #[ensures(result)]
    fn check(&self) -> bool;
}
#[invariant(self.0 == 1)]
pub struct Pos(u8);
impl Chk for Pos {
    fn check(&self) -> bool {
        self.0 == 1
    }
}

pub trait Make: Chk + Sized {
    #[logic]
    fn zero() -> Self;
    #[logic]
    #[ensures(result === Self::zero())]
    fn make(x: &mut u8) -> Self;
}
impl Make for Pos {
    #[logic]
    fn zero() -> Self {
        Pos(0)
    }
    #[logic]
    fn make(x: &mut u8) -> Self {
        Pos(0)
    }
}

#[lemma]
#[ensures(T::zero().check())]
fn zero_is_valid<T: Make>() {
    let mut x = 0;
    T::make(&mut x).check();
}

//@ fails
pub fn caller() {
    ghost!(zero_is_valid::<Pos>());
    panic!()
}
// run: caller()

//@ holds
#[lemma]
#[ensures(x.check())]
fn given_is_valid<T: Make>(x: &T) {
    x.check();
}
