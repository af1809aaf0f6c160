// `extend` keeps the items that it got before the panic.
use rustydl_contracts::*;

//@ fails
#[spec(panics(v.len() == old(v.len())))]
pub fn failed_extend_adds_nothing(v: &mut Vec<u8>) {
    v.extend((0u8..2).map(|x| 1 / (1 - x)));
}

//@ holds
#[spec(panics(v.len() == old(v.len())))]
pub fn failed_push_adds_nothing(v: &mut Vec<u8>) {
    for x in 1u8..2 {
        v.push(1 / (1 - x));
    }
}
