// An instance at `Int` is ghost code, and running code must not reach it through `std`.
use rustydl_contracts::*;

pub trait Has {
    type Item;
}
pub struct U;
impl Has for U {
    type Item = Int;
}

#[logic]
fn yes() -> bool {
    true
}

pub struct W<T>(T);
impl<T: Has<Item = X>, X> PartialEq for W<T> {
    fn eq(&self, _: &Self) -> bool {
        yes()
    }
}

//@ fails
pub fn caller() -> bool {
    Some(W(U)) == Some(W(U))
}
// run: caller()

//@ holds
pub fn plain() -> bool {
    Some(1) == Some(1)
}
