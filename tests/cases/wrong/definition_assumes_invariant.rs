// An impl of a definition is applied to values that break their invariants.
use rustydl_contracts::*;
#[invariant(self.low <= self.high)]
pub struct I {
    low: u8,
    high: u8,
}
pub trait Tr {
    #[logic]
    #[ensures(result)]
    fn ok(i: I) -> bool;
}
impl Tr for u8 {
    fn ok(i: I) -> bool {
        i.low <= i.high
    }
}
#[lemma]
#[ensures(T::ok(I { low: 1, high: 0 }))]
fn l<T: Tr>() {}
//@ fails
#[verified]
pub fn bad() {
    ghost!(l::<u8>());
    assert!(false);
}
// run: bad()

pub trait Total {
    #[logic]
    #[ensures(result)]
    fn ok(i: I) -> bool;
}
impl Total for u8 {
    //@ holds
    fn ok(i: I) -> bool {
        i.low <= i.high || i.high < i.low
    }
}
