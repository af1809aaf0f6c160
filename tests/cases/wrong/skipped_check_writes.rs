// A call whose check is skipped still writes.
use rustydl_contracts::*;
#[logic]
fn w<const N: usize>() -> u8 {
    let mut a = [1u8; 2];
    a.copy_from_slice(&[7u8; N]);
    a[0]
}
#[lemma]
#[requires(N > 0)]
#[ensures(w::<N>() == 7)]
fn k<const N: usize>() {}
//@ fails
#[verified]
pub fn bad(x: u8) {
    ghost!(k::<5>());
    assert!(x != 255);
}
// run: bad(255)

//@ holds
#[ensures(w::<2>() == 7)]
pub fn where_the_check_passes() {}
