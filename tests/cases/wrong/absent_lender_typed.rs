// The lender of a `&mut` that does not exist is forgotten as if it held a value of its empty type.
use rustydl_contracts::*;

pub enum Void {}

#[ensures(true)]
fn ignore(_slot: Option<&mut Void>) {}

//@ fails
pub fn anything_after_the_call(slot: Option<&mut Void>) {
    ignore(slot);
    panic!();
}
// run: anything_after_the_call(None)

#[ensures(true)]
fn look(_slot: Option<&mut u8>) {}

//@ holds
pub fn a_lender_that_exists_keeps_its_type(mut slot: Option<&mut u8>) -> u16 {
    look(match &mut slot {
        Some(value) => Some(&mut **value),
        None => None,
    });
    slot.map_or(0, |value| *value as u16 + 1)
}
