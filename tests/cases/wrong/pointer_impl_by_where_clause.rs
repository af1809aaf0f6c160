// `&mut I` can be an iterator by an impl of the user's, where `I` is none.
use rustydl_contracts::*;
pub struct L;
impl Iterator for &mut L {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        None
    }
    fn take(self, _: usize) -> std::iter::Take<Self> {
        panic!()
    }
}

#[ensures(true)]
pub fn g<'a, I>(i: &'a mut I)
where
    &'a mut I: Iterator,
{
    let _ = Iterator::take(i, 0);
}
//@ fails
pub fn h() {
    g(&mut L)
}
// run: h()

//@ holds
pub fn of_std(i: &mut std::ops::Range<u8>) {
    let _ = Iterator::take(i, 0);
}
