use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn ones(n: u32) -> Int {
    if n == 0 {
        int(0)
    } else {
        ones(n / 2) + int(n % 2)
    }
}

//@ holds
#[ensures(int(result) == ones(n) && result <= n)]
pub fn population(n: u32) -> u32 {
    let (mut rest, mut count) = (n, 0);
    #[invariant(int(count) + ones(rest) == ones(n) && count + rest <= n)]
    #[variant(rest)]
    while rest != 0 {
        count += rest & 1;
        rest >>= 1;
    }
    count
}

//@ holds
#[ensures(result <= n && (result == 0) == (n == 0))]
pub fn clear_lowest_bits(n: u32) -> u32 {
    let (mut rest, mut count) = (n, 0);
    #[invariant(count + rest <= n && (count == 0 ==> rest == n))]
    #[variant(rest)]
    while rest != 0 {
        rest &= rest - 1;
        count += 1;
    }
    count
}

//@ holds
#[requires(0 < n && n <= 1 << 31)]
#[ensures(result >= n && result / 2 < n && result & (result - 1) == 0)]
pub fn next_power(n: u32) -> u32 {
    let mut p = 1;
    #[invariant(p > 0 && p / 2 < n && p & (p - 1) == 0)]
    #[variant(2 * n - p)]
    while p < n {
        p <<= 1;
    }
    p
}

//@ holds
#[requires(n > 0)]
#[ensures(result < 64 && n >> result == 1)]
pub fn log2(n: u64) -> u32 {
    let (mut rest, mut k) = (n, 0);
    #[invariant(k < 64 && rest == n >> k && rest > 0)]
    #[variant(rest)]
    while rest > 1 {
        rest >>= 1;
        k += 1;
    }
    k
}

// It has `rest > 2` in place of `rest > 1`.
//@ fails
#[requires(n > 0)]
#[ensures(result < 64 && n >> result == 1)]
pub fn log2_wrong(n: u64) -> u32 {
    let (mut rest, mut k) = (n, 0);
    #[invariant(k < 64 && rest == n >> k && rest > 0)]
    #[variant(rest)]
    while rest > 2 {
        rest >>= 1;
        k += 1;
    }
    k
}
