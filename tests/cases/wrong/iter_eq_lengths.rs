//@ fails
pub fn is_consumed() {
    let mut a = 0..3u8;
    let _ = a.by_ref().eq(0..2u8);
    assert!(a.next().is_none());
}

//@ holds
pub fn is_consumed_if_equal() {
    let mut a = 0..3u8;
    assert!(a.by_ref().eq(0..3u8));
    assert!(a.next().is_none());
}
