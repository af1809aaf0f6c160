// A raw lifetime is not the lifetime `'r`.
use rustydl_contracts::*;
pub trait Writer<'r#fn>: Sized {
    #[ensures(*target == old(*target))]
    fn open<'r>(target: &'r#fn mut u8) -> Self;
    #[ensures(true)]
    fn erase(&mut self);
}
impl<'a> Writer<'a> for &'a mut u8 {
    fn open<'r>(target: &'a mut u8) -> Self {
        target
    }
    fn erase(&mut self) {
        **self = 0;
    }
}
//@ fails
#[ensures(*cell == old(*cell))]
pub fn g<'a, W: Writer<'a>>(cell: &'a mut u8) {
    W::open(cell).erase();
}
// run: let mut n = 1; g::<&mut u8>(&mut n); assert!(n == 1)

//@ holds
#[ensures(*cell == old(*cell))]
pub fn untouched(cell: &mut u8) {}
