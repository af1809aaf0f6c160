// The body of a pure model assumes that it runs, so a lemma cannot inline it.
use rustydl_contracts::*;

//@ fails
#[lemma]
#[requires(s.len() == 1)]
#[ensures(s.as_bytes()[0] < 0x80)]
pub fn l(s: &str) {
    s.trim_start();
}

//@ fails
#[requires(b.len() == 1)]
pub fn ascii(b: &[u8]) {
    assert!(b[0] < 0x80);
}
// run: ascii(&[200])

//@ holds
#[requires(b.len() == 1 && b[0] < 9)]
pub fn small(b: &[u8]) {
    assert!(b[0] < 0x80);
}
