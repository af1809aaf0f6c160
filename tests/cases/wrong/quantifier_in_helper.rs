// A quantifier over a type parameter is proved for the values that keep their invariants.
use rustydl_contracts::*;
#[invariant(self.v == 0)]
pub struct Z {
    v: u8,
}
pub trait V {
    #[pure]
    #[ensures(result)]
    fn ok(&self) -> bool;
}
impl V for Z {
    fn ok(&self) -> bool {
        self.v == 0
    }
}
#[logic]
fn all<T, F: Fn(&T) -> bool>(f: F) -> bool {
    formula!(forall(|y: T| f(&y)))
}
#[lemma]
#[ensures(all(|y: &T| y.ok()))]
fn l<T: V>() {}
//@ fails
#[verified]
pub fn bad() {
    ghost!(l::<Z>());
    proof_assert!(Z { v: 1 }.ok());
    assert!(false);
}
// run: bad()

//@ holds
#[ensures(all(|y: &u8| *y <= 255))]
pub fn over_a_type_without_one() {}
