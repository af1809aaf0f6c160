// That one request for memory fits says nothing of another.
use rustydl_contracts::*;
pub enum Zero {
    A(()),
}
#[repr(align(536870912))]
pub struct Wide(u8);

//@ fails
#[spec(panics(*step == 0))]
pub fn twice(step: &mut u8) {
    *step = 0;
    Vec::<Zero>::with_capacity(1 << 40);
    *step = 1;
    Vec::<Wide>::with_capacity(1 << 40);
    *step = 0;
    panic!()
}
// run: let mut s = 0; let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| twice(&mut s))); assert!(s == 0)

//@ holds
pub fn small() {
    Vec::<Zero>::with_capacity(1);
}
