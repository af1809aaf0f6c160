// A proof that a function panics does not justify its empty contract.
use rustydl_contracts::*;
#[spec(panics)]
#[after_expiry(true)]
pub fn boom(x: &mut u8) -> &mut u8 {
    panic!()
}
//@ fails
#[ensures(true)]
pub fn f() {
    let mut a = 0;
    boom(&mut a);
}
// run: f()

pub fn quiet(x: &mut u8) -> &mut u8 {
    x
}
//@ holds
pub fn calm() {
    let mut a = 0;
    quiet(&mut a);
}
