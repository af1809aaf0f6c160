// A struct in `mod f` and one in `fn f` have the same path.
use rustydl_contracts::*;
pub trait Has {
    type X;
}
pub trait Tr<U> {
    const C: u32;
}
pub mod f {
    pub struct S;
}
pub fn f() {
    pub struct S;
    impl Has for u16 {
        type X = S;
    }
    impl Tr<S> for () {
        const C: u32 = 2;
    }
}
impl Has for u8 {
    type X = f::S;
}
impl Tr<f::S> for () {
    const C: u32 = 1;
}
fn get<T: Tr<U::X>, U: Has>() -> u32 {
    T::C
}
pub trait Both: Tr<<u8 as Has>::X> + Tr<<u16 as Has>::X> {}
impl Both for () {}
//@ fails
pub fn g<T: Both>() {
    assert!(get::<T, u8>() == get::<T, u16>())
}
// run: g::<()>()

//@ holds
pub fn same<T: Both>() {
    assert!(get::<T, u8>() == get::<T, u8>())
}
