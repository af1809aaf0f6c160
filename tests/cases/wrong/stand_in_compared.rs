// The stand-in for a result is a variable of its own, so updates tell it from the real place.
use rustydl_contracts::*;

#[ensures(true)]
fn same(a: &mut u8) -> &mut u8 {
    a
}

//@ fails
#[ensures(result !== a)]
pub fn other(a: &mut u8) -> &mut u8 {
    same(a)
}

//@ holds
#[ensures(b === old(b))]
pub fn what_is_the_same_can_be_shown<'a>(a: &'a mut u8, b: &mut u8) -> &'a mut u8 {
    same(a)
}
