// A model stands only where the equalities of its bounds hold.
pub struct L(u8);

impl Extend<Box<L>> for Vec<L> {
    fn extend<I: IntoIterator<Item = Box<L>>>(&mut self, _: I) {}
}

impl FromIterator<Box<L>> for Vec<L> {
    fn from_iter<I: IntoIterator<Item = Box<L>>>(_: I) -> Self {
        Vec::new()
    }
}

//@ fails
pub fn parted() {
    let (v, _): (Vec<L>, Vec<L>) = std::iter::once(Box::new(L(1))).partition(|_| true);
    assert!(v.len() == 1);
}

//@ fails
pub fn sifted() {
    let v: Vec<L> = std::iter::once(Box::new(L(1))).filter(|_| true).collect();
    assert!(v.len() == 1);
}
// run: parted()
// run: sifted()

//@ holds
pub fn same() {
    let (v, _): (Vec<L>, Vec<L>) = std::iter::once(L(1)).partition(|_| true);
    assert!(v.len() == 1);
}
