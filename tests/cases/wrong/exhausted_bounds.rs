//@ holds
pub fn drain_at_end() {
    let (mut v, mut r) = (vec![1u8], 1..=1usize);
    r.next();
    v.drain(r);
}

//@ fails
pub fn index_at_end() {
    let (v, mut r) = (vec![1u8], 1..=1usize);
    r.next();
    let _ = &v[r];
}
