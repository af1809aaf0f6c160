// A type invariant speaks of one value, so it has no `old`.
use rustydl_contracts::*;

#[invariant(old(self.x) == 0)]
pub struct A {
    x: u8,
}

pub trait Steps {
    #[ensures(true)]
    fn change(&mut self);
    #[ensures(true)]
    fn check(&self);
}
impl Steps for A {
    fn change(&mut self) {
        self.x = 1;
    }
    fn check(&self) {
        assert!(self.x == 0);
    }
}

#[ensures(true)]
pub fn generic<T: Steps>(t: &mut T) {
    t.change();
    t.check();
}

//@ fails
pub fn caller() {
    generic(&mut A { x: 0 });
}
// run: caller()

#[invariant(self.x == 0)]
pub struct Zero {
    x: u8,
}

//@ holds
#[ensures(result == 0)]
pub fn read(zero: &Zero) -> u8 {
    zero.x
}
