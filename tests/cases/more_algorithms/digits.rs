use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn digit_sum(n: u64) -> Int {
    if n == 0 {
        int(0)
    } else {
        digit_sum(n / 10) + int(n % 10)
    }
}

//@ holds
#[ensures(int(result) == digit_sum(n) && result <= n && result % 9 == n % 9)]
pub fn sum_of_digits(n: u64) -> u64 {
    let (mut rest, mut sum) = (n, 0);
    #[invariant(int(sum) + digit_sum(rest) == digit_sum(n) && sum + rest <= n)]
    #[invariant((sum + rest) % 9 == n % 9)]
    #[variant(rest)]
    while rest > 0 {
        sum += rest % 10;
        rest /= 10;
    }
    sum
}

//@ holds
#[requires(n > 0)]
#[ensures(10u64.pow(result) <= n as u64 && (n as u64) < 10u64.pow(result + 1))]
pub fn log10(n: u32) -> u32 {
    let (mut k, mut p) = (0u32, 1u64);
    #[invariant(p == 10u64.pow(k) && p <= n as u64 && k < 10)]
    #[variant(n as u64 - p)]
    while p * 10 <= n as u64 {
        p *= 10;
        k += 1;
    }
    k
}

// It has `p * 10 < n` in place of `p * 10 <= n`.
//@ fails
#[requires(n > 0)]
#[ensures(10u64.pow(result) <= n as u64 && (n as u64) < 10u64.pow(result + 1))]
pub fn log10_wrong(n: u32) -> u32 {
    let (mut k, mut p) = (0u32, 1u64);
    #[invariant(p == 10u64.pow(k) && p <= n as u64 && k < 10)]
    #[variant(n as u64 - p)]
    while p * 10 < n as u64 {
        p *= 10;
        k += 1;
    }
    k
}
