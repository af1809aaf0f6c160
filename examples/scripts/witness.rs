//! No term of the goal is the square root that the contract asks for. `witness.script` names it.

use rustydl_contracts::*;

/// One more than the product of four consecutive numbers is a square.
#[requires(n <= 10_000)]
#[ensures(exists(|root: Int| root * root == int(result)))]
pub fn four_in_a_row(n: u64) -> u64 {
    n * (n + 1) * (n + 2) * (n + 3) + 1
}
