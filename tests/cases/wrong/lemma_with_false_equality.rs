// A false equality in a bound keeps a script from using a lemma, too.
use rustydl_contracts::*;
pub trait Mine {
    const C: u8;
}
impl Mine for u8 {
    const C: u8 = 1;
}
impl Mine for u16 {
    const C: u8 = 2;
}
pub trait Tr {
    type Out: Mine;
}
pub struct S<'a>(&'a u8);
impl Tr for S<'_> {
    type Out = u16;
}
#[logic]
pub fn c<T: Tr>() -> u8 {
    <T::Out as Mine>::C
}
#[lemma]
#[ensures(c::<T>() == 1)]
pub fn general<T: Tr<Out = u8>>() {}
#[lemma]
#[ensures(false)]
pub fn never<'a>()
where
    S<'a>: Tr<Out = u8>,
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
