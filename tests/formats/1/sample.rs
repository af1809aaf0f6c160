use rustydl_contracts::*;

#[ensures(result >= n)]
fn at_least(n: u8) -> u8 {
    n
}

#[requires(n < 100)]
#[ensures(result == n + 1)]
fn next(n: u8) -> u8 {
    at_least(n) + 1
}

#[ensures(result > n)]
fn wrong(n: u8) -> u8 {
    n
}
