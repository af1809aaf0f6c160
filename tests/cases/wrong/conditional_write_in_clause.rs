// A write through a conditional `&mut` leaves the other side as it is.
use rustydl_contracts::*;
fn still_some(mut o: Option<u8>) -> bool {
    let mut z = 0;
    *o.as_mut().unwrap_or(&mut z) = 3;
    o.is_some()
}
//@ fails
#[ensures(still_some(o))]
pub fn bad(o: Option<u8>) {}
// run: assert!(still_some(None))

//@ holds
#[ensures(still_some(o) == o.is_some())]
pub fn good(o: Option<u8>) {}

//@ fails
#[ensures(match x + 1 { 0 => false, 1..=255 => true })]
pub fn a_sum_can_miss_every_arm(x: u8) {}

//@ holds
#[ensures(match x { 0 => true, 1..=255 => x > 0 })]
pub fn a_value_cannot(x: u8) {}
