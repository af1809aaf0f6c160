// A `&mut` into a value with an invariant can be handed out in a box.
use rustydl_contracts::*;
#[invariant(self.0 < 10)]
pub struct Small(u8);
pub trait V {
    #[ensures(result < 10)]
    fn val(&self) -> u8;
}
impl V for Small {
    fn val(&self) -> u8 {
        self.0
    }
}
pub trait B: V {
    #[ensures(true)]
    fn get(&mut self) -> Box<&mut u8>;
}
impl B for Small {
    fn get(&mut self) -> Box<&mut u8> {
        Box::new(&mut self.0)
    }
}
#[ensures(result < 10)]
pub fn generic<T: B>(t: &mut T) -> u8 {
    **t.get() = 200;
    t.val()
}
//@ fails
pub fn bad() {
    assert!(generic(&mut Small(1)) < 10);
}
// run: bad()

pub struct Free(u8);
impl V for Free {
    fn val(&self) -> u8 {
        0
    }
}
impl B for Free {
    //@ holds
    fn get(&mut self) -> Box<&mut u8> {
        Box::new(&mut self.0)
    }
}
