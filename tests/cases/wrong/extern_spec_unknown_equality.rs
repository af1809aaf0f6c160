// An equality whose associated type is unknown does not select an external specification.
use rustydl_contracts::*;

pub trait Tr {
    type A;
}
impl Tr for u8 {
    type A = u8;
}
impl Tr for u64 {
    type A = <std::num::Wrapping<u64> as std::ops::Neg>::Output;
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
