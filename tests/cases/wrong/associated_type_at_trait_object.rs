// A trait object has associated types of its own, whichever blanket impl covers it.
pub trait Val {
    const V: u32;
}
impl Val for u8 {
    const V: u32 = 1;
}
impl Val for u16 {
    const V: u32 = 2;
}
pub trait Tr {
    type X: Val;
}
impl<T: ?Sized> Tr for T {
    type X = u8;
}
//@ fails
pub fn g<T: ?Sized + Tr>() {
    assert!(<T::X as Val>::V == 1)
}
// run: g::<dyn Tr<X = u16>>()

//@ holds
pub fn sized<T>() {
    assert!(<<T as Tr>::X as Val>::V == 1)
}
