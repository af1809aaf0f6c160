// A `ref mut` binding of a `for` loop borrows the item, not the loop's counter.
//@ fails
pub fn writing_the_item_skips_rounds() {
    let mut rounds = 0;
    for ref mut i in 0u8..4 {
        *i += 1;
        rounds += 1;
    }
    assert!(rounds == 2);
}

//@ holds
pub fn writing_the_item_keeps_the_rounds() {
    let mut rounds = 0;
    for ref mut i in 0u8..4 {
        *i += 1;
        rounds += 1;
    }
    assert!(rounds == 4);
}
