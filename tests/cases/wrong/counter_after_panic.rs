// `Enumerate` may count an item after the closure that gets it.
use rustydl_contracts::*;
use std::{iter::Enumerate, ops::Range};

//@ fails
#[spec(name = "p", panics(it.clone().next() == Some((1, 1))))]
pub fn counted(it: &mut Enumerate<Range<u8>>) {
    *it = (0..3).enumerate();
    it.try_for_each(|_| -> Option<()> { panic!() });
}
// run: { let mut it = (0..0).enumerate(); let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| counted(&mut it))); assert!(it.next() == Some((1, 1))) }

//@ holds
#[spec(name = "p", panics)]
pub fn it_does_panic() {
    (0..3u8).enumerate().try_for_each(|_| -> Option<()> { panic!() });
}
