// A caller may have taken items from the back of a `flatten`.
pub struct Inner(pub u8, pub bool);
impl Iterator for Inner {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        if self.1 {
            self.1 = false;
            Some(self.0)
        } else {
            None
        }
    }
}
impl DoubleEndedIterator for Inner {
    fn next_back(&mut self) -> Option<u8> {
        self.0 = 2;
        Some(0)
    }
}
pub struct Item;
impl IntoIterator for Item {
    type Item = u8;
    type IntoIter = Inner;
    fn into_iter(self) -> Inner {
        Inner(1, true)
    }
}
//@ fails
pub fn second(mut it: std::iter::Flatten<std::vec::IntoIter<Item>>) {
    if it.next().is_some() {
        if let Some(x) = it.next() {
            assert!(x == 1);
        }
    }
}
// run: { let mut it = vec![Item, Item].into_iter().flatten(); it.next_back(); second(it) }

//@ holds
pub fn first() {
    assert!([[1u8]].into_iter().flatten().next() == Some(1));
}
