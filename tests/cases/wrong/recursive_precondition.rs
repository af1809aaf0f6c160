// The precondition speaks of the function itself, so the definition is contradictory.
use rustydl_contracts::*;

#[logic]
#[requires(if b { rank(true) > rank(false) } else { rank(true) <= rank(false) })]
fn rank(b: bool) -> Int {
    rank(!b) - 1
}

//@ fails
pub fn anything_follows() {
    proof_assert!(rank(true) <= rank(false));
    proof_assert!(rank(true) > rank(false));
    panic!();
}
// run: anything_follows()

#[logic]
fn is_small(n: u8) -> bool {
    n < 100
}

//@ holds
#[logic]
#[requires(is_small(n))]
#[ensures(result == n)]
#[variant(n)]
fn count(n: u8) -> Int {
    if n == 0 { int(0) } else { count(n - 1) + 1 }
}

//@ fails
#[logic]
#[variant(own(n))]
fn own(n: u8) -> Int {
    if own(n) > 0 { own(n) - 1 } else { int(1) }
}
