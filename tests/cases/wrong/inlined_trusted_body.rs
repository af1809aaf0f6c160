// A trusted body that assumes that it runs cannot be inlined into a lemma.
use rustydl_contracts::*;

pub struct K<const N: u8>;
impl<const N: u8> K<N> {
    const C: u8 = N - 1;
}

#[trusted]
#[ensures(true)]
pub fn t<const N: u8>() -> u8 {
    K::<N>::C
}

//@ fails
#[lemma]
#[ensures(N > 0)]
pub fn pos<const N: u8>() {
    t::<N>();
}

//@ fails
#[verified]
pub fn c() {
    ghost! { pos::<0>(); }
    assert!(false);
}
// run: c()

#[trusted]
#[ensures(true)]
pub fn one() -> u8 {
    1
}

//@ holds
#[ensures(result == 1)]
pub fn inlines() -> u8 {
    one()
}
