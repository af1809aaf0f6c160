// A struct inside `fn E` has the path of a variant of `enum E`.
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
pub enum E {
    A(u8),
}
impl Val for E {
    const V: u32 = 1;
}

//@ fails
#[allow(non_snake_case)]
pub fn E() {
    struct A(u8);
    impl Val for A {
        const V: u32 = 2;
    }
    assert!(made(A) == 1)
}
// run: E()

pub struct B(u8);
impl Val for B {
    const V: u32 = 3;
}
//@ holds
pub fn plain() {
    assert!(made(B) == 3)
}
