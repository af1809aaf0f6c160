// A generic proof unfolds a definition without its guard, if it is not recursive there.
use rustydl_contracts::*;

pub trait G { #[logic] fn g(n: u8) -> bool; }

#[logic]
#[requires(false)]
#[variant(n)]
fn f<T: G>(n: u8) -> bool { !T::g(n) }

pub struct A;
impl G for A {
    #[logic]
    #[variant(n)]
    fn g(n: u8) -> bool { f::<A>(n) }
}

#[lemma]
#[ensures(f::<T>(0) == !T::g(0))]
fn unfold<T: G>() {}

//@ fails
#[ensures(false)]
pub fn wrong() { ghost!(unfold::<A>()); }
// run: wrong()

pub struct B;
impl G for B {
    #[logic]
    fn g(n: u8) -> bool {
        n > 0
    }
}

//@ holds
#[ensures(f::<B>(0))]
pub fn where_it_stays_so() {
    ghost!(unfold::<B>());
}
