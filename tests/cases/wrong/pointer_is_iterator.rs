// `&L` can be an iterator, so a bound of `IntoIterator` on it rules out no impl.
pub struct L;
pub struct K;
impl Iterator for &L {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        None
    }
}
pub trait Tr {
    const V: u32;
}
impl<T: IntoIterator> Tr for (T, K) {
    const V: u32 = 1;
}
impl<T, U: std::io::Read> Tr for (T, U) {
    const V: u32 = 2;
}
//@ fails
pub fn g() {
    assert!(<(&L, K)>::V == 2)
}
impl Iterator for &mut K {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        None
    }
}
//@ fails
pub fn g2() {
    assert!(<(&mut K, K)>::V == 2)
}
// run: g(); g2()

pub struct M;
impl Tr for M {
    const V: u32 = 3;
}
//@ holds
pub fn plain() {
    assert!(M::V == 3)
}
