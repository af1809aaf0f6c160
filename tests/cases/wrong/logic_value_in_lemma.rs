// A value from the logic need not be of its type, in a lemma either.
use rustydl_contracts::*;
#[invariant(self.0 < 10)]
pub struct Small(u8);
pub trait Z: Sized {
    #[logic]
    fn zero() -> Self;
    #[logic]
    fn ok(&self) -> bool;
    #[lemma]
    #[ensures(self.ok())]
    fn lem(&self);
}
impl Z for Small {
    #[logic]
    fn zero() -> Self {
        Small(200)
    }
    #[logic]
    fn ok(&self) -> bool {
        self.0 < 10
    }
    #[lemma]
    fn lem(&self) {}
}
#[lemma]
#[ensures(T::zero().ok())]
fn generic<T: Z>() {
    None.unwrap_or_else(T::zero).lem();
}
//@ fails
pub fn bad() {
    ghost! { generic::<Small>() };
    assert!(false);
}
// The same with plain numbers. Inside `ghost!` something else catches these; in a lemma's body nothing does.
#[logic]
fn big() -> u8 {
    let a = 200u8;
    a + a
}
#[lemma]
#[ensures(result == x)]
fn same(x: u8) -> u8 {
    x
}
//@ fails
#[lemma]
#[ensures(false)]
fn by_logic() {
    same(None.unwrap_or_else(big));
}
//@ fails
#[lemma]
#[ensures(false)]
fn by_to() {
    same(Some(int(400)).map(Int::to::<u8>).unwrap());
}
// run: bad()

//@ holds
#[lemma]
#[ensures(result == x)]
fn by_a_formula(x: u8) -> u8 {
    same(x)
}
