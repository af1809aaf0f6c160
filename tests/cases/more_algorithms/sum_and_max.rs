use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn total(a: &[u32], n: usize) -> Int {
    if n == 0 {
        int(0)
    } else {
        total(a, n - 1) + int(a[n - 1])
    }
}

// The sum and the greatest element, with the bound that ties them.
//@ holds
#[requires(a.len() < 1 << 30)]
#[ensures(int(result.0) == total(a, a.len()) && int(result.0) <= int(a.len()) * int(result.1))]
pub fn sum_and_max(a: &[u32]) -> (u64, u32) {
    let (mut sum, mut max) = (0u64, 0);
    #[invariant(int(sum) == total(a, i) && int(sum) <= int(i) * int(max))]
    for i in 0..a.len() {
        if max < a[i] {
            max = a[i];
        }
        sum += a[i] as u64;
    }
    (sum, max)
}

// It has `max > a[i]` in place of `max < a[i]`.
//@ fails
#[requires(a.len() < 1 << 30)]
#[ensures(int(result.0) == total(a, a.len()) && int(result.0) <= int(a.len()) * int(result.1))]
pub fn sum_and_max_wrong(a: &[u32]) -> (u64, u32) {
    let (mut sum, mut max) = (0u64, 0);
    #[invariant(int(sum) == total(a, i) && int(sum) <= int(i) * int(max))]
    for i in 0..a.len() {
        if max > a[i] {
            max = a[i];
        }
        sum += a[i] as u64;
    }
    (sum, max)
}
