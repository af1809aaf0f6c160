// A generic proof takes values of `T` to keep invariants, which the empty contract does not ask for.
use rustydl_contracts::*;
#[invariant(self.0 > 0)]
pub struct Pos(u8);
pub trait Tr {
    #[ensures(true)]
    fn check(&self);
}
impl Tr for Pos {
    fn check(&self) {
        assert!(self.0 > 0);
    }
}
pub fn via<T: Tr>(x: &T) {
    x.check()
}
//@ fails
#[ensures(true)]
pub fn f() {
    let p = Pos(0);
    via(&p)
}
// NO SCRIPT is needed where the function is recursive: automation cuts the recursion by the empty contract. `g(101)` panics.
pub fn rec<T: Tr>(x: &T, n: u32) {
    if n == 0 {
        x.check()
    } else {
        rec(x, n - 1)
    }
}
//@ fails
#[requires(n > 100)]
pub fn g(n: u32) {
    let p = Pos(0);
    rec(&p, n)
}
// run: g(101)

//@ holds
pub fn valid() {
    via(&Pos(1))
}
