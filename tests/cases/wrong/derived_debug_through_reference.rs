// A derived `Debug` shows its last field through a reference.
use std::fmt;
pub struct No;
pub trait Tr {
    type X;
}
impl Tr for &No {
    type X = u8;
}
#[derive(Debug)]
pub struct L<T: Tr>(T::X);
impl fmt::Debug for &L<&No> {
    fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result {
        panic!()
    }
}
#[derive(Debug)]
pub struct S(L<&'static No>);
//@ fails
pub fn show() {
    println!("{:?}", S(L(1)));
}
// run: show()

#[derive(Debug)]
pub struct Plain(u8);
//@ holds
pub fn plain() {
    println!("{:?}", Plain(1));
}
