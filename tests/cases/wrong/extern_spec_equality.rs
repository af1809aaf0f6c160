// An external specification stands only where the equalities of its bounds hold.
use rustydl_contracts::*;

pub trait Tr {
    type A;
}
impl Tr for u8 {
    type A = u8;
}
impl Tr for u64 {
    type A = u64;
}

#[extern_spec(std::mem)]
#[ensures(result == 1)]
fn align_of<T: Tr<A = u8>>() -> usize;

//@ fails
pub fn wide() {
    assert!(std::mem::align_of::<u64>() == 1);
}
// run: wide()

//@ holds
pub fn narrow() {
    assert!(std::mem::align_of::<u8>() == 1);
}
