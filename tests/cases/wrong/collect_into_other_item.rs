// `collect` into a `Vec` of another item type runs a hand-written impl.
pub struct L(u8);

impl FromIterator<Box<L>> for Vec<L> {
    fn from_iter<I: IntoIterator<Item = Box<L>>>(_: I) -> Self {
        Vec::new()
    }
}

//@ fails
pub fn collected() {
    let v: Vec<L> = std::iter::once(Box::new(L(1))).collect();
    assert!(v.len() == 1);
}
// run: collected()

//@ holds
pub fn same() {
    let v: Vec<L> = std::iter::once(L(1)).collect();
    assert!(v.len() == 1);
}
