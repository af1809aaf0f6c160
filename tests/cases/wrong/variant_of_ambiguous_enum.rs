// An enum that has a namesake is no reason to take its variant for a struct.
pub trait Val {
    const V: u32;
}
pub trait Makes {
    const V: u32;
}
impl<F: Fn(u8) -> R, R: Val> Makes for F {
    const V: u32 = R::V;
}
fn made<F: Makes>(_: F) -> u32 {
    F::V
}
pub mod f {
    pub enum E {
        A(u8),
    }
    impl<T> super::Val for T
    where
        T: super::Is,
    {
        const V: u32 = 1;
    }
    #[allow(non_snake_case)]
    pub fn E() {
        struct A(u8);
        impl super::Val for A {
            const V: u32 = 2;
        }
    }
    impl super::Is for E {}
}
pub trait Is {}
pub fn f() {
    enum E {}
}
//@ fails
pub fn g() {
    assert!(made(f::E::A) == 2)
}
// run: g()

pub struct B(u8);
impl Val for B {
    const V: u32 = 3;
}
//@ holds
pub fn plain() {
    assert!(made(B) == 3)
}
