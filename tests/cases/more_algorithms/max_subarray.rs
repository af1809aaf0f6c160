use rustydl_contracts::*;

// The sum of the first `n` elements.
#[logic]
#[variant(n)]
fn prefix(a: &[i32], n: usize) -> Int {
    if n == 0 {
        int(0)
    } else {
        prefix(a, n - 1) + int(a[n - 1])
    }
}

// Kadane's algorithm: the greatest sum of a run of neighbours, which may be empty.
//@ holds
#[requires(a.len() <= 1_000_000)]
#[ensures(forall(|p: usize, q: usize|
    p <= q && q <= a.len() ==> prefix(a, q) - prefix(a, p) <= int(result)))]
#[ensures(exists(|p: usize, q: usize|
    p <= q && q <= a.len() && prefix(a, q) - prefix(a, p) == int(result)))]
pub fn max_subarray(a: &[i32]) -> i64 {
    let mut best: i64 = 0;
    let mut here: i64 = 0;
    #[invariant(0 <= here && int(here) <= int(i) * int(i32::MAX))]
    #[invariant(forall(|p: usize| p <= i ==> prefix(a, i) - prefix(a, p) <= int(here)))]
    #[invariant(exists(|p: usize| p <= i && prefix(a, i) - prefix(a, p) == int(here)))]
    #[invariant(forall(|p: usize, q: usize|
        p <= q && q <= i ==> prefix(a, q) - prefix(a, p) <= int(best)))]
    #[invariant(exists(|p: usize, q: usize|
        p <= q && q <= i && prefix(a, q) - prefix(a, p) == int(best)))]
    for i in 0..a.len() {
        here += a[i] as i64;
        if here < 0 {
            here = 0;
        }
        if here > best {
            best = here;
        }
    }
    best
}

// Fails for a = [1, -1]: it returns the sum of the last run.
//@ fails
#[requires(a.len() <= 1_000_000)]
#[ensures(forall(|p: usize, q: usize|
    p <= q && q <= a.len() ==> prefix(a, q) - prefix(a, p) <= int(result)))]
#[ensures(exists(|p: usize, q: usize|
    p <= q && q <= a.len() && prefix(a, q) - prefix(a, p) == int(result)))]
pub fn max_subarray_wrong(a: &[i32]) -> i64 {
    let mut best: i64 = 0;
    let mut here: i64 = 0;
    #[invariant(0 <= here && int(here) <= int(i) * int(i32::MAX))]
    #[invariant(forall(|p: usize| p <= i ==> prefix(a, i) - prefix(a, p) <= int(here)))]
    #[invariant(exists(|p: usize| p <= i && prefix(a, i) - prefix(a, p) == int(here)))]
    #[invariant(forall(|p: usize, q: usize|
        p <= q && q <= i ==> prefix(a, q) - prefix(a, p) <= int(best)))]
    #[invariant(exists(|p: usize, q: usize|
        p <= q && q <= i && prefix(a, q) - prefix(a, p) == int(best)))]
    for i in 0..a.len() {
        here += a[i] as i64;
        if here < 0 {
            here = 0;
        }
        if here > best {
            best = here;
        }
    }
    here
}
