// A snapshot of a `&mut` aliases it, and the callee is proved for parameters that do not alias.
use rustydl_contracts::*;

#[ensures(*a == 1 && **before == old(**before))]
fn set(a: &mut u8, before: Snapshot<&mut u8>) {
    *a = 1;
}

//@ fails
pub fn never_returns_from_set() {
    let mut x = 0u8;
    let r = &mut x;
    let before = snapshot!(r);
    set(r, before);
    panic!();
}
// run: never_returns_from_set()

#[ensures(*a == 1 && *before == old(*before))]
fn set_beside_value(a: &mut u8, before: Snapshot<u8>) {
    *a = 1;
}

//@ holds
pub fn a_snapshot_of_the_contents_can_be_passed() {
    let mut x = 0u8;
    let r = &mut x;
    let before = snapshot!(*r);
    set_beside_value(r, before);
    assert!(x == 1);
}
