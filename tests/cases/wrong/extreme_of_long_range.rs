// `max` answers for a range at once, however long it is.
use rustydl_contracts::*;

//@ fails
#[spec(name = "p", panics)]
pub fn greatest() {
    (0..=u64::MAX).max();
}
// run: greatest()

//@ holds
pub fn of_a_short_one() {
    assert!((0..=5u64).max() == Some(5));
}
