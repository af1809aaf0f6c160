use rustydl_contracts::*;

#[logic]
#[variant(high - low)]
fn sum(a: &[i32], low: usize, high: usize) -> Int {
    if low >= high {
        int(0)
    } else {
        sum(a, low, high - 1) + int(a[high - 1])
    }
}

//@ holds
#[requires(low < high && high <= a.len())]
#[ensures(sum(a, low, high) == int(a[low]) + sum(a, low + 1, high))]
#[variant(high - low)]
pub fn lemma_first(a: &[i32], low: usize, high: usize) {
    if low + 1 < high {
        lemma_first(a, low, high - 1);
    }
}

//@ holds
#[requires(low <= high && high <= a.len())]
#[ensures(int(high - low) * int(i32::MIN) <= sum(a, low, high)
    && sum(a, low, high) <= int(high - low) * int(i32::MAX))]
#[variant(high - low)]
pub fn lemma_bounded(a: &[i32], low: usize, high: usize) {
    if low < high {
        lemma_bounded(a, low, high - 1);
    }
}

//@ holds
#[requires(0 < w && w <= a.len() && w <= 1_000_000)]
#[ensures(forall(|k: usize| k + w <= a.len() ==> sum(a, k, k + w) <= int(result)))]
#[ensures(exists(|k: usize| k + w <= a.len() && sum(a, k, k + w) == int(result)))]
pub fn best_window(a: &[i32], w: usize) -> i64 {
    let mut current = 0i64;
    #[invariant(int(current) == sum(a, 0, i))]
    for i in 0..w {
        ghost!(lemma_bounded(a, 0, i));
        current += a[i] as i64;
    }
    let mut best = current;
    #[invariant(int(current) == sum(a, i - w, i))]
    #[invariant(forall(|k: usize| k + w <= i ==> sum(a, k, k + w) <= int(best)))]
    #[invariant(exists(|k: usize| k + w <= i && sum(a, k, k + w) == int(best)))]
    for i in w..a.len() {
        ghost!(lemma_bounded(a, i - w, i));
        ghost!(lemma_first(a, i - w, i + 1));
        current += a[i] as i64 - a[i - w] as i64;
        best = best.max(current);
    }
    best
}

// It has `current` in place of `best.max(current)`.
//@ fails
#[requires(0 < w && w <= a.len() && w <= 1_000_000)]
#[ensures(forall(|k: usize| k + w <= a.len() ==> sum(a, k, k + w) <= int(result)))]
#[ensures(exists(|k: usize| k + w <= a.len() && sum(a, k, k + w) == int(result)))]
pub fn best_window_wrong(a: &[i32], w: usize) -> i64 {
    let mut current = 0i64;
    #[invariant(int(current) == sum(a, 0, i))]
    for i in 0..w {
        ghost!(lemma_bounded(a, 0, i));
        current += a[i] as i64;
    }
    let mut best = current;
    #[invariant(int(current) == sum(a, i - w, i))]
    #[invariant(forall(|k: usize| k + w <= i ==> sum(a, k, k + w) <= int(best)))]
    #[invariant(exists(|k: usize| k + w <= i && sum(a, k, k + w) == int(best)))]
    for i in w..a.len() {
        ghost!(lemma_bounded(a, i - w, i));
        ghost!(lemma_first(a, i - w, i + 1));
        current += a[i] as i64 - a[i - w] as i64;
        best = current;
    }
    best
}
