// `std` knows that nothing is left, and does not run the closure on the skipped items.
//@ fails
pub fn skipped_items_are_counted() {
    let mut calls = 0;
    let counted = vec![1u8, 2, 3].into_iter().map(|x| {
        calls += 1;
        x
    });
    let _rest: Vec<u8> = counted.skip(5).collect();
    assert!(calls == 3);
}

//@ holds
pub fn skipped_items_before_one_are_counted() {
    let mut calls = 0;
    let counted = vec![1u8, 2, 3].into_iter().map(|x| {
        calls += 1;
        x
    });
    let _rest: Vec<u8> = counted.skip(2).collect();
    assert!(calls == 3);
}
