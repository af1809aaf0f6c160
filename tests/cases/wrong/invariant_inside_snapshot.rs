// A snapshot can carry a value that breaks its invariant into generic code.
use rustydl_contracts::*;
#[invariant(self.low <= self.high)]
pub struct I {
    low: u8,
    high: u8,
}
pub trait Tr: Sized {
    #[ensures(!(*result).ok())]
    fn snap(&self) -> Snapshot<Self>;
    #[pure]
    #[ensures(result)]
    fn ok(&self) -> bool;
}
impl Tr for I {
    #[verified]
    fn snap(&self) -> Snapshot<I> {
        snapshot!(I { low: 1, high: 0 })
    }
    fn ok(&self) -> bool {
        self.low <= self.high
    }
}
//@ fails
#[requires(true)]
pub fn g<T: Tr>(t: T) {
    let _s = t.snap();
    ghost! { (*_s).ok(); };
    assert!(false);
}
//@ fails
pub fn bad() {
    g(I { low: 0, high: 0 })
}
// run: bad()

//@ holds
#[verified]
pub fn concrete_code_knows_better() {
    let broken = snapshot!(I { low: 1, high: 0 });
    proof_assert!(broken.low > broken.high);
}
