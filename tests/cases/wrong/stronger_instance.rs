// At `T = &mut u8` the clause also speaks of the contents, which the generic proof did not show.
use rustydl_contracts::*;

pub trait Consume {
    #[ensures(true)]
    fn consume(self);
}
impl Consume for &mut u8 {
    fn consume(self) {
        *self = 0;
    }
}

#[ensures(item === old(item))]
fn pass_on<T: Consume>(item: T) {
    item.consume();
}

//@ fails
pub fn divide_after_passing() -> u8 {
    let mut n = 1u8;
    pass_on(&mut n);
    100 / n
}
// run: divide_after_passing()

#[ensures(result === item)]
fn identity<T>(item: T) -> T {
    item
}

//@ holds
pub fn the_place_of_a_result_carries_over() -> u8 {
    let mut n = 0u8;
    *identity(&mut n) = 1;
    100 / n
}
