//@ fails
pub fn last_of_repeat() {
    let _ = std::iter::repeat(1u8).last();
}

//@ holds
pub fn nth_of_repeat() {
    assert!(std::iter::repeat(1u8).nth(usize::MAX) == Some(1));
}
