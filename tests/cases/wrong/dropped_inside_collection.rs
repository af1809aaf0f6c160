// A collection drops its items, though its model does not show them.
use std::collections::LinkedList;

pub struct D;
impl Drop for D {
    fn drop(&mut self) {
        panic!()
    }
}

//@ fails
pub fn drops(_: LinkedList<D>) {}
// run: drops(LinkedList::from([D]))

//@ holds
pub fn drops_numbers(_: LinkedList<u8>) {}
