// A definition promises no invariants, so it cannot implement a lemma.
use rustydl_contracts::*;
#[invariant(self.low <= self.high)]
pub struct I {
    low: u8,
    high: u8,
}
pub trait Mk: Sized {
    #[lemma]
    #[ensures(!result.ok())]
    fn mk() -> Self;
    #[pure]
    #[ensures(result)]
    fn ok(&self) -> bool;
}
impl Mk for I {
    #[logic]
    fn mk() -> I {
        I { low: 1, high: 0 }
    }
    fn ok(&self) -> bool {
        self.low <= self.high
    }
}
#[requires(true)]
pub fn g<T: Mk>() {
    ghost! { T::mk().ok(); };
    assert!(false);
}
//@ fails
pub fn bad() {
    g::<I>()
}
// run: bad()

pub trait Witness: Sized {
    #[lemma]
    #[ensures(true)]
    fn witness() -> Self;
}
impl Witness for I {
    //@ holds
    #[lemma]
    fn witness() -> I {
        I { low: 0, high: 1 }
    }
}
