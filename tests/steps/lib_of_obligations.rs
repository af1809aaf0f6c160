// The crate of the `.key` cases about negated modalities.
use rustydl_contracts::*;

pub fn checked() {
    proof_assert!(false);
}

pub fn panicking() {
    assert!(false);
}
