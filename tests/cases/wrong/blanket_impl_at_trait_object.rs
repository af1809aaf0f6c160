// At a trait object, a method goes through the vtable and not to the blanket impl.
pub trait Val {
    const V: u32;
}
pub trait Tr {
    fn m(&self) -> u32;
}
impl<T: ?Sized + Val> Tr for T {
    fn m(&self) -> u32 {
        T::V
    }
}
impl Val for u8 {
    const V: u32 = 1;
}
impl Val for dyn Tr {
    const V: u32 = 2;
}

//@ fails
pub fn g<T: ?Sized + Val>(x: &T) {
    assert!(x.m() == T::V)
}
// run: g::<dyn Tr>(&1u8)

//@ holds
pub fn sized<T: Val>(x: &T) {
    assert!(x.m() == T::V)
}
