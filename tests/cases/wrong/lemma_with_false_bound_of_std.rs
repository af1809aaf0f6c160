// A false bound on a trait of `std` keeps a script from using a lemma, too.
use rustydl_contracts::*;
pub trait Mine {
    const C: u8;
}
impl<T: Copy> Mine for T {
    const C: u8 = 1;
}
pub struct S<'a>(&'a u8);
impl Mine for S<'_> {
    const C: u8 = 2;
}
#[lemma]
#[ensures(<T as Mine>::C == 1)]
pub fn general<T: Copy>() {}
#[lemma]
#[ensures(false)]
pub fn never<'a>()
where
    S<'a>: Copy,
{
    general::<S<'a>>()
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
