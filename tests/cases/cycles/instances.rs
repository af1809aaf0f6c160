//! A generic definition that is harmless as it stands, and circular for one type. A generic proof
//! may unfold it, so that proof is no good for this type.

use rustydl_contracts::*;

pub trait Truth {
    #[logic]
    fn holds() -> bool;
}
pub trait Link {
    type Next: Truth;
}
pub struct Not<T>(T);
impl<T: Link> Truth for Not<T> {
    #[logic]
    fn holds() -> bool {
        !T::Next::holds()
    }
}

//@ holds
#[lemma]
#[ensures(Not::<T>::holds() != T::Next::holds())]
fn negation<T: Link>() {}

pub struct Liar;
impl Link for Liar {
    type Next = Not<Liar>;
}
//@ fails
#[ensures(false)]
pub fn by_the_contract_of_an_instance() {
    ghost!(negation::<Liar>());
}

impl Truth for bool {
    #[logic]
    fn holds() -> bool {
        true
    }
}
impl Link for u8 {
    type Next = bool;
}
//@ holds
#[ensures(!Not::<u8>::holds())]
pub fn by_a_harmless_instance() {
    ghost!(negation::<u8>());
}

pub trait Fixed: Link + Sized {
    #[ensures(Not::<Self>::holds() == Self::Next::holds())]
    fn is_fixed();
}
impl Fixed for Liar {
    fn is_fixed() {}
}
//@ fails
#[ensures(false)]
fn nothing_is_fixed<T: Fixed>() {
    T::is_fixed()
}
//@ fails
#[ensures(false)]
pub fn by_the_proof_of_an_instance() {
    nothing_is_fixed::<Liar>()
}
