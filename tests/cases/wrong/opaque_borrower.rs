// A value of a type parameter can keep a `&mut` that it was given.
use rustydl_contracts::*;

pub trait Writer<'a> {
    #[ensures(*target == old(*target))]
    fn open(target: &'a mut u8) -> Self;
    #[ensures(true)]
    fn erase(&mut self);
}

impl<'a> Writer<'a> for &'a mut u8 {
    fn open(target: &'a mut u8) -> Self {
        target
    }
    fn erase(&mut self) {
        **self = 0;
    }
}

//@ fails
#[ensures(*cell == old(*cell))]
pub fn erase_keeps<'a, W: Writer<'a>>(cell: &'a mut u8) {
    W::open(cell).erase();
}
// run: let mut n = 1; erase_keeps::<&mut u8>(&mut n); assert!(n == 1)

pub trait Reader {
    #[ensures(*target == 1)]
    fn fill(&mut self, target: &mut u8) -> Self;
    #[ensures(true)]
    fn erase(&mut self);
}

//@ holds
#[ensures(*cell == 1)]
pub fn a_short_borrow_cannot_be_kept<R: Reader>(reader: &mut R, cell: &mut u8) {
    reader.fill(cell).erase();
    reader.erase();
}

pub trait Sink<X> {
    #[ensures(true)]
    fn flush(&mut self);
}
pub trait Keep<'a>: Sink<u8> {
    #[ensures(*target == old(*target))]
    fn keep(&mut self, target: &'a mut u8);
}

//@ fails
#[ensures(*cell == old(*cell))]
pub fn a_receiver_can_keep_it<'a, K: Keep<'a>>(keeper: &mut K, cell: &'a mut u8) {
    keeper.keep(cell);
    keeper.flush();
}
