//@ fails
pub fn skipped_item_divides() {
    let (v, w) = ([0u8, 1], [5u8]);
    for _ in w.iter().zip(v.iter().map(|x| 1 / *x).skip(1)).rev() {}
}

//@ holds
pub fn skipped_item_is_never_mapped() {
    let (v, w) = ([0u8, 1], [5u8]);
    for _ in w.iter().zip(v.iter().skip(1).map(|x| 1 / *x)).rev() {}
}
