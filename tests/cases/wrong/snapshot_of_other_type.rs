// A parameter keeps to its own type, and not to the one that a snapshot gives it.
use rustydl_contracts::*;
#[ensures(*result == *s)]
fn keep(s: Snapshot<u8>) -> Snapshot<u8> {
    s
}
//@ fails
pub fn bad(x: u16) {
    let s = snapshot!(int(x).to::<u8>());
    keep(s);
    assert!(x < 256);
}
// run: bad(400)

//@ holds
pub fn good(x: u8) {
    let s = snapshot!(x);
    keep(s);
}
