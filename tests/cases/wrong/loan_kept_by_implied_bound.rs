// A nested reference in a result ties two lifetimes, so a loan can be kept.
use rustydl_contracts::*;
pub trait Writer<'a>: Sized {
    #[ensures(*target == old(*target))]
    fn open(target: &mut u8) -> (Self, &'a &());
    #[ensures(true)]
    fn erase(&mut self);
}
impl<'a> Writer<'a> for &'a mut u8 {
    fn open(target: &mut u8) -> (Self, &'a &()) {
        (target, &&())
    }
    fn erase(&mut self) {
        **self = 0;
    }
}
//@ fails
#[ensures(*cell == old(*cell))]
pub fn g<'a, W: Writer<'a>>(cell: &'a mut u8) {
    W::open(cell).0.erase();
}
// run: let mut n = 1; g::<&mut u8>(&mut n); assert!(n == 1)

//@ holds
#[ensures(*cell == old(*cell))]
pub fn untouched(cell: &mut u8) {}
