// `eq` may see at once that the lengths differ, and compare no items.
use rustydl_contracts::*;

#[derive(PartialEq)]
pub struct L(u8);

impl PartialEq<L> for u8 {
    #[spec(name = "p", panics)]
    fn eq(&self, _: &L) -> bool {
        panic!()
    }
}

//@ fails
#[spec(name = "p", panics)]
pub fn lengths_differ() {
    [1u8, 2].into_iter().eq([L(1)]);
}
// run: lengths_differ()

//@ holds
pub fn of_one_type() {
    assert!(![1u8, 2].into_iter().eq([1u8]));
}
