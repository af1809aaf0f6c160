// A new `Vec` may take an item before it asks for room.
use rustydl_contracts::*;

//@ fails
#[spec(name = "p", diverges(true), panics(*n == 0))]
pub fn first_item_is_taken(n: &mut u8) {
    *n = 0;
    let _v: Vec<usize> = (0..usize::MAX).inspect(|_| *n = 1).collect();
}
// run: { let mut n = 0; let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| first_item_is_taken(&mut n))); assert!(n == 0) }

//@ holds
pub fn a_short_one(n: &mut u8) {
    let v: Vec<usize> = (0..2).inspect(|_| *n = 1).collect();
    assert!(v.len() == 2 && *n == 1);
}
