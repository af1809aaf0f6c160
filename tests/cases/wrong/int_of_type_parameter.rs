// `int` of a type parameter is a function of its argument.
use rustydl_contracts::*;

//@ fails
#[ensures(int(a) == int(b))]
pub fn all_equal<T: Integer>(a: T, b: T) {}

//@ fails
#[ensures(true)]
pub fn caller() {
    all_equal(1u8, 2u8);
    panic!()
}
// run: caller()

//@ holds
#[requires(a === b)]
#[ensures(int(a) == int(b))]
pub fn equal<T: Integer>(a: T, b: T) {}
