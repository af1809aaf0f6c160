//! Automation does not invent induction formulas. `induction.script` gives this one.

use rustydl_contracts::*;

/// 1² + 2² + .. + n².
#[logic]
#[variant(n)]
fn squares(n: Int) -> Int {
    if n <= int(0) { int(0) } else { squares(n - int(1)) + n * n }
}

/// The number of cannonballs in a square pyramid of `n` layers.
#[requires(n <= 1_000_000)]
#[ensures(int(result) == squares(int(n)))]
pub fn pyramid(n: u64) -> u64 {
    n * (n + 1) * (2 * n + 1) / 6
}
