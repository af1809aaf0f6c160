// A snapshot takes no space, so a sequence of them can have any length.
use rustydl_contracts::*;

//@ fails
pub fn total(a: &[Snapshot<u8>], b: &[Snapshot<u8>]) -> usize {
    a.len() + b.len()
}
// run: { let a = [snapshot!(1u8); usize::MAX]; total(&a, &a) }

//@ holds
pub fn of_bytes(a: &[u8], b: &[u8]) -> usize {
    a.len() + b.len()
}
