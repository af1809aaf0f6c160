use rustydl_contracts::*;

//@ holds
#[requires(b > 0 && a <= u32::MAX - b)]
#[ensures(result * b >= a && (result == 0 || (result - 1) * b < a))]
pub fn divide_up(a: u32, b: u32) -> u32 {
    (a + b - 1) / b
}

//@ holds
#[requires(unit > 0 && n <= u64::MAX - unit)]
#[ensures(result % unit == 0 && n <= result && result < n + unit)]
pub fn round_up(n: u64, unit: u64) -> u64 {
    (n + unit - 1) / unit * unit
}

//@ holds
#[requires(part <= whole && whole > 0)]
#[ensures(result <= amount)]
pub fn share(amount: u32, part: u32, whole: u32) -> u32 {
    (amount as u64 * part as u64 / whole as u64) as u32
}

//@ holds
#[requires(0 < b && b <= c && a <= d)]
#[ensures(a / c <= d / b)]
pub fn lemma_quotients(a: u32, b: u32, c: u32, d: u32) {}

//@ holds
#[requires(m > 0)]
#[ensures((a % m + b % m) % m == (a + b) % m && (a % m) * (b % m) % m == a * b % m)]
pub fn lemma_remainders(a: u32, b: u32, m: u32) {}

//@ holds
#[requires(0 < a.len() && a.len() <= 1_000_000 && forall(|k: usize| k < a.len() ==>
    low <= a[k] && a[k] <= high))]
#[ensures(low <= result && result <= high)]
pub fn mean(a: &[u32], low: u32, high: u32) -> u32 {
    let mut sum = 0u64;
    #[invariant(i as u64 * low as u64 <= sum && sum <= i as u64 * high as u64)]
    for i in 0..a.len() {
        sum += a[i] as u64;
    }
    (sum / a.len() as u64) as u32
}

// It has `(sum / 2)` in place of `(sum / a.len() as u64)`.
//@ fails
#[requires(0 < a.len() && a.len() <= 1_000_000 && forall(|k: usize| k < a.len() ==>
    low <= a[k] && a[k] <= high))]
#[ensures(low <= result && result <= high)]
pub fn mean_wrong(a: &[u32], low: u32, high: u32) -> u32 {
    let mut sum = 0u64;
    #[invariant(i as u64 * low as u64 <= sum && sum <= i as u64 * high as u64)]
    for i in 0..a.len() {
        sum += a[i] as u64;
    }
    (sum / 2) as u32
}
