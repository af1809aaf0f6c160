// A type that `std` does not export is printed under `core`, like one in a module of that name.
pub mod core {
    pub mod panic {
        pub struct PanicMessage<'a>(pub &'a u8);
    }
}
pub trait Tr {
    const V: u32;
}
impl Tr for crate::core::panic::PanicMessage<'_> {
    const V: u32 = 1;
}
impl Tr for ::core::panic::PanicMessage<'_> {
    const V: u32 = 2;
}
//@ fails
pub fn g() {
    assert!(<::core::panic::PanicMessage>::V == 1)
}
// run: g()

pub struct M;
impl Tr for M {
    const V: u32 = 3;
}
//@ holds
pub fn plain() {
    assert!(M::V == 3)
}
