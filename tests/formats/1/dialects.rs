//! Annotations under the names that Prusti gives them.

use prusti_contracts::*;

#[pure]
fn is_even(n: u8) -> bool {
    n % 2 == 0
}

#[requires(is_even(n))]
#[ensures(result * 2 == n)]
pub fn halved(n: u8) -> u8 {
    let mut half = 0;
    while half * 2 < n {
        body_invariant!(half < n / 2);
        half += 1;
    }
    prusti_assert!(half <= n);
    half
}

#[ensures(*result == old(pair.0))]
#[after_expiry(pair.0 == before_expiry(*result))]
pub fn first(pair: &mut (u8, u8)) -> &mut u8 {
    &mut pair.0
}
