// rustc accepts a false bound that has a lifetime, and nobody can call such a function.
use rustydl_contracts::*;
pub trait Tr {
    #[pure]
    #[ensures(false)]
    fn absurd() -> u8;
}
#[lemma]
#[ensures(false)]
pub fn direct<T: Tr>() {
    T::absurd();
}
#[lemma]
#[ensures(false)]
pub fn general<T: Tr>() {}
#[lemma]
#[ensures(false)]
pub fn never()
where
    for<'a> u8: Tr,
{
    general::<u8>()
}
//@ fails
#[ensures(result == 1)]
pub fn zero() -> u8 {
    0
}
// run: zero()

//@ holds
#[ensures(result == 0)]
pub fn honest() -> u8 {
    0
}
