// `===` compares what each `&mut` in a value lends.
use rustydl_contracts::*;
//@ fails
#[ensures((a, 1) === old((a, 1)))]
pub fn bad(a: &mut u8) {
    *a = 1;
}
//@ fails
#[verified]
pub fn bad2(result: &mut u8) {
    *result = 1;
    proof_assert!(result === old(result));
}
// run: bad(&mut 0)

//@ holds
#[ensures((a, 1) === old((a, 1)) && b === old(b))]
pub fn good(a: &mut u8, b: Option<&mut u8>) {}
