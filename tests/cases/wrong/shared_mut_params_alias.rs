// Two `&&mut` parameters may be the same, but the obligation gives each a lender of its own.
use rustydl_contracts::*;

//@ fails
#[ensures(a !== b)]
fn differ(a: &&mut u8, b: &&mut u8) {}

//@ fails
pub fn panics() {
    let mut x = 0;
    let r = &mut x;
    differ(&r, &r);
    panic!();
}
// run: panics()

//@ holds
#[ensures(result === a && **result == **a)]
fn first<'a, 'b>(a: &'a &'b mut u8, _b: &&mut u8) -> &'a &'b mut u8 {
    a
}
