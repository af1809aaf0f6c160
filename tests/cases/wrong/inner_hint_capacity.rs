// A `Vec` asks for room again as it grows, and then an inner iterator answers.
//@ fails
pub fn flat(n: u64) -> Vec<u64> {
    (0..1).flat_map(|_| 0..n).collect()
}
// run: flat(u64::MAX)

//@ holds
pub fn short_inner() {
    let v: Vec<u8> = (0..2u8).flat_map(|_| 0..2u8).collect();
    assert!(v.len() == 4);
}

//@ fails
pub fn inner_items_without_size() -> usize {
    let a = [(); usize::MAX];
    let v: Vec<&()> = (0..1u8).flat_map(|_| a.iter()).collect();
    v.len()
}
