// An item of unknown size does not meet the proviso of a generic function.
use rustydl_contracts::*;

pub struct Stamps([std::time::Instant; 1000]);

#[requires(n <= 1 << 50)]
pub fn room<T>(n: usize) -> Vec<T> {
    Vec::with_capacity(n)
}

//@ fails
pub fn reserves() {
    let _v = room::<Stamps>(1 << 50);
}
// run: reserves()

//@ holds
pub fn bytes() {
    let _v = room::<u8>(1 << 20);
}
