// `[T; 0]` has a default whatever `T` is, though its model asks for more.
pub struct L;
pub struct K;
pub trait Tr {
    const V: u32;
}
impl<T: Default> Tr for (T, K) {
    const V: u32 = 1;
}
impl<T, U: std::io::Read> Tr for (T, U) {
    const V: u32 = 2;
}
//@ fails
pub fn g() {
    assert!(<([L; 0], K)>::V == 2)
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
