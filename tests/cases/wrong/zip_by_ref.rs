//@ fails
pub fn loses_an_item() {
    let mut a = 0..10u8;
    let _ = a.by_ref().zip(0..2u8).count();
    assert!(a.next() == Some(3));
}

//@ holds
pub fn takes_the_matched_items() {
    let mut a = 0..10u8;
    let _ = a.by_ref().zip(0..2u8).count();
    assert!(matches!(a.next(), Some(2 | 3)));
}
