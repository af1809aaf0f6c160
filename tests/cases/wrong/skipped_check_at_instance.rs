// A generic clause skips a check of `std` that an instance surely fails.
use rustydl_contracts::*;

#[lemma]
#[requires(N > 10)]
#[ensures(5usize.clamp(N, 10) == N)]
fn cl<const N: usize>() {}

//@ fails
#[ensures(result == 1)]
pub fn wrong() -> u8 {
    ghost!({
        cl::<11>();
        cl::<12>();
    });
    0
}
// run: wrong()

//@ holds
#[ensures(5usize.clamp(7, 10) == 7)]
pub fn where_the_check_passes() {}
