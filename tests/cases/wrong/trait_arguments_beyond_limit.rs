// The arguments of a trait that are too large to read are not its defaults.
type H1 = (u8, u8);
type H2 = (H1, H1);
type H3 = (H2, H2);
type H4 = (H3, H3);
type H5 = (H4, H4);
type H6 = (H5, H5);
type H7 = (H6, H6);
pub trait Tr<A = u8, B = u8> {
    type X;
}
impl Tr for () {
    type X = u8;
}
impl Tr<H7, H7> for () {
    type X = u16;
}
pub struct S(pub <() as Tr<H7, H7>>::X);
//@ fails
pub fn small(s: S) {
    assert!(s.0 < 256);
}
// run: small(S(300))

pub struct Default(pub <() as Tr>::X);
//@ holds
pub fn byte(s: Default) {
    assert!((s.0 as u32) < 256);
}
