// A default body owes all that its method promises to generic code.
use rustydl_contracts::*;
#[invariant(self.0 < U.mk().0)]
pub struct Small(u8);
pub struct U;
pub trait Tr {
    #[pure]
    fn mk(&self) -> Small {
        Small(200)
    }
}
impl Tr for U {}
#[pure]
#[ensures(result)]
pub fn gen2<T: Tr>(t: &T) -> bool {
    t.mk().0 < U.mk().0
}
//@ fails
pub fn bad2() {
    assert!(gen2(&U));
}
// run: bad2()

//@ holds
pub fn a_parameter_keeps_it(small: &Small) {
    assert!(small.0 < 200);
}
