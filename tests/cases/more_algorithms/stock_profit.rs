use rustydl_contracts::*;

//@ holds
#[ensures(forall(|p: usize, q: usize| p <= q && q < a.len() ==>
    int(a[q]) - int(a[p]) <= int(result)))]
#[ensures(result == 0 || exists(|p: usize, q: usize|
    p <= q && q < a.len() && a[q] == a[p] + result))]
pub fn best_profit(a: &[u32]) -> u32 {
    let (mut least, mut best) = (u32::MAX, 0);
    #[invariant(forall(|p: usize| p < i ==> least <= a[p]))]
    #[invariant(least == u32::MAX || exists(|p: usize| p < i && a[p] == least))]
    #[invariant(forall(|p: usize, q: usize| p <= q && q < i ==>
        int(a[q]) - int(a[p]) <= int(best)))]
    #[invariant(best == 0 || exists(|p: usize, q: usize| p <= q && q < i && a[q] == a[p] + best))]
    for i in 0..a.len() {
        least = least.min(a[i]);
        best = best.max(a[i] - least);
    }
    best
}

// The widest container between two walls.
//@ holds
#[requires(0 < h.len() && h.len() <= 1_000_000)]
#[ensures(forall(|p: usize, q: usize| p < q && q < h.len() ==>
    (q - p) as u64 * h[p].min(h[q]) as u64 <= result))]
pub fn most_water(h: &[u32]) -> u64 {
    let (mut i, mut j, mut best) = (0, h.len() - 1, 0u64);
    #[invariant(i <= j && j < h.len())]
    #[invariant(forall(|p: usize, q: usize| p < q && q < h.len() && (p < i || j < q) ==>
        (q - p) as u64 * h[p].min(h[q]) as u64 <= best))]
    #[variant(j - i)]
    while i < j {
        best = best.max((j - i) as u64 * h[i].min(h[j]) as u64);
        if h[i] < h[j] {
            i += 1
        } else {
            j -= 1
        }
    }
    best
}

// It has `h[i] > h[j]` in place of `h[i] < h[j]`.
//@ fails
#[requires(0 < h.len() && h.len() <= 1_000_000)]
#[ensures(forall(|p: usize, q: usize| p < q && q < h.len() ==>
    (q - p) as u64 * h[p].min(h[q]) as u64 <= result))]
pub fn most_water_wrong(h: &[u32]) -> u64 {
    let (mut i, mut j, mut best) = (0, h.len() - 1, 0u64);
    #[invariant(i <= j && j < h.len())]
    #[invariant(forall(|p: usize, q: usize| p < q && q < h.len() && (p < i || j < q) ==>
        (q - p) as u64 * h[p].min(h[q]) as u64 <= best))]
    #[variant(j - i)]
    while i < j {
        best = best.max((j - i) as u64 * h[i].min(h[j]) as u64);
        if h[i] > h[j] {
            i += 1
        } else {
            j -= 1
        }
    }
    best
}
