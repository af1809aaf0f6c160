// A derived `==` of an enum compares references to the fields.
pub struct No;
pub trait Tr {
    type X;
}
impl Tr for &No {
    type X = u8;
}
#[derive(PartialEq)]
pub struct L<T: Tr>(T::X);
impl PartialEq for &L<&No> {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}
#[derive(PartialEq)]
pub enum E {
    A(L<&'static No>),
    B,
}
//@ fails
pub fn same() {
    assert!([E::A(L(1))] == [E::A(L(1))]);
}
// run: same()

#[derive(PartialEq)]
pub enum Plain {
    A(u8),
    B,
}
//@ holds
pub fn plain() {
    assert!([Plain::A(1)] == [Plain::A(1)]);
}
