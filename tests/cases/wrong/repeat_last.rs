// `Repeat::last` panics; it does not loop.
//@ fails
pub fn last_of_endless() -> Option<u8> {
    std::iter::repeat(1).last()
}

//@ holds
pub fn last_of_three() {
    assert!(std::iter::repeat(1).take(3).last() == Some(1));
}
