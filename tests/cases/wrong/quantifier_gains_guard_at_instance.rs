// A quantifier over a type parameter cannot leave out zero at `NonZero`.
use rustydl_contracts::*;
use std::num::NonZero;

#[logic]
#[ensures(result)]
fn is_real<T>(x: T) -> bool {
    formula!(exists(|t: T| t === x))
}

//@ fails
pub fn caller() {
    proof_assert!(is_real(NonZero::<u8>::new(1).unwrap()));
    panic!()
}
// run: caller()

//@ holds
pub fn plain() {
    proof_assert!(is_real(1u8));
}
