// A model of `std` has no contract but its body, and nothing has shown that it cannot panic.
use rustydl_contracts::*;

//@ fails
pub fn by_hand(o: Option<u8>) -> u8 {
    o.unwrap()
}

pub struct Chain(u8, Option<Box<Chain>>);

fn check(chain: &Chain, depth: u8) -> bool {
    assert!(depth != 9);
    chain.1.as_ref().is_some_and(|next| check(next, depth.wrapping_add(1)))
}

//@ fails
pub fn by_recursion(chain: &Chain) -> bool {
    check(chain, 0)
}

fn is_positive(chain: &Chain) -> bool {
    chain.0 > 0 && chain.1.as_ref().is_none_or(|next| is_positive(next))
}

//@ holds
pub fn a_recursion_through_a_model_is_cut_at_the_users_function(chain: &Chain) -> bool {
    is_positive(chain)
}

#[ensures(n <= isize::MAX as usize / 2)]
#[requires(n <= isize::MAX as usize)]
fn allocates(n: usize) {
    let _ = vec![0u8; n];
}

//@ fails
#[requires(n <= isize::MAX as usize)]
pub fn nothing_is_allocated(n: usize) -> usize {
    n * 4
}
