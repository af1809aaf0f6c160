// A reference in the argument of an associated type is hidden from the logic.
use rustydl_contracts::*;
pub trait Writer {
    type Out<T>;
    #[ensures(*target == old(*target))]
    fn open(target: &mut u8) -> Self::Out<&mut u8>;
    #[ensures(true)]
    fn erase(out: Self::Out<&mut u8>);
}
impl Writer for () {
    type Out<T> = T;
    fn open(target: &mut u8) -> &mut u8 {
        target
    }
    fn erase(out: Self::Out<&mut u8>) {
        *out = 0;
    }
}
//@ fails
#[ensures(*cell == old(*cell))]
pub fn g<W: Writer>(cell: &mut u8) {
    W::erase(W::open(cell));
}
// run: let mut n = 1; g::<()>(&mut n); assert!(n == 1)

//@ holds
#[ensures(*cell == old(*cell))]
pub fn opened<W: Writer>(cell: &mut u8) {}
