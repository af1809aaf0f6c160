//@ fails
pub fn count_after_skips() {
    let _ = (0u128..(1 << 64) + 5).enumerate().skip(usize::MAX).skip(2).count();
}

//@ holds
pub fn count_after_short_skips() {
    assert!((0..usize::MAX).enumerate().skip(usize::MAX - 5).skip(2).count() == 3);
}
