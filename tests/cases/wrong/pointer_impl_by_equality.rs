// The bound of an associated type can say that `&mut I` is an iterator, where `I` is none.
pub trait Has {
    type X: Iterator;
}
impl Has for () {
    type X = &'static mut M;
}
pub struct M;
impl Iterator for &mut M {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        None
    }
    fn take(self, _: usize) -> std::iter::Take<Self> {
        panic!()
    }
}
fn t<H: Has>(x: H::X) {
    let _ = x.take(0);
}
//@ fails
pub fn g<I: 'static, H: Has<X = &'static mut I>>(x: &'static mut I) {
    t::<H>(x)
}
// run: g::<M, ()>(Box::leak(Box::new(M)))

//@ holds
pub fn of_std(i: &mut std::ops::Range<u8>) {
    let _ = Iterator::take(i, 0);
}
