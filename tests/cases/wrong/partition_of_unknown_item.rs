// An equality whose associated type is unknown does not select a model.
pub struct L(u8);

impl Extend<Box<L>> for Vec<L> {
    fn extend<I: IntoIterator<Item = Box<L>>>(&mut self, _: I) {}
}

pub struct One(bool);

impl Iterator for One {
    type Item = <std::collections::LinkedList<Box<L>> as IntoIterator>::Item;
    fn next(&mut self) -> Option<Box<L>> {
        if self.0 {
            self.0 = false;
            Some(Box::new(L(1)))
        } else {
            None
        }
    }
}

//@ fails
pub fn parted() {
    let (v, _): (Vec<L>, Vec<L>) = One(true).partition(|_| true);
    assert!(v.len() == 1);
}
// run: parted()
