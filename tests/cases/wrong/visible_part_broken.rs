// Generic code can break the invariant of a part whose type it sees.
use rustydl_contracts::*;
#[invariant(self.0 < 10)]
pub struct Small(u8);
pub struct Holder(Small);
pub trait Tr {
    #[ensures(true)]
    fn get(&mut self) -> &mut Small;
    #[ensures(result < 10)]
    fn val(&self) -> u8;
}
impl Tr for Holder {
    fn get(&mut self) -> &mut Small {
        &mut self.0
    }
    fn val(&self) -> u8 {
        self.0 .0
    }
}
#[ensures(result < 10)]
pub fn generic<T: Tr>(t: &mut T) -> u8 {
    t.get().0 = 200;
    t.val()
}
//@ fails
pub fn bad() {
    let mut h = Holder(Small(1));
    assert!(generic(&mut h) < 10);
}
// run: bad()

pub trait Chained {
    #[ensures(true)]
    fn itself(&mut self) -> &mut Self;
}
impl Chained for Small {
    //@ holds
    fn itself(&mut self) -> &mut Small {
        self
    }
}
