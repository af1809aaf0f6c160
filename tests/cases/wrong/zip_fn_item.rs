fn mark(x: &mut u8) {
    *x = 1;
}

//@ fails
pub fn surplus_is_marked() {
    let (mut a, b) = ([0u8; 2], [0u8; 1]);
    for _ in a.iter_mut().map(mark).zip(b.iter()) {}
    assert!(a[1] == 1);
}

//@ holds
pub fn matched_item_is_marked() {
    let (mut a, b) = ([0u8; 2], [0u8; 1]);
    for _ in a.iter_mut().map(mark).zip(b.iter()) {}
    assert!(a[0] == 1);
}
