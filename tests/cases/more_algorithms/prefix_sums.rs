use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn sum(a: &[u32], n: usize) -> Int {
    if n == 0 {
        int(0)
    } else {
        sum(a, n - 1) + int(a[n - 1])
    }
}

//@ holds
#[requires(a.len() <= 1_000_000)]
#[ensures(result.len() == a.len() + 1)]
#[ensures(forall(|k: usize| k <= a.len() ==> int(result[k]) == sum(a, k)))]
#[ensures(forall(|p: usize, q: usize| p <= q && q <= a.len() ==> result[p] <= result[q]))]
pub fn prefix_sums(a: &[u32]) -> Vec<u64> {
    let mut out = vec![0u64; a.len() + 1];
    #[invariant(out.len() == a.len() + 1 && int(out[i]) <= int(i) * int(u32::MAX))]
    #[invariant(forall(|k: usize| k <= i ==> int(out[k]) == sum(a, k)))]
    #[invariant(forall(|p: usize, q: usize| p <= q && q <= i ==> out[p] <= out[q]))]
    for i in 0..a.len() {
        out[i + 1] = out[i] + a[i] as u64;
    }
    out
}

// It has `out[0] + a[i]` in place of `out[i] + a[i]`.
//@ fails
#[requires(a.len() <= 1_000_000)]
#[ensures(result.len() == a.len() + 1)]
#[ensures(forall(|k: usize| k <= a.len() ==> int(result[k]) == sum(a, k)))]
#[ensures(forall(|p: usize, q: usize| p <= q && q <= a.len() ==> result[p] <= result[q]))]
pub fn prefix_sums_wrong(a: &[u32]) -> Vec<u64> {
    let mut out = vec![0u64; a.len() + 1];
    #[invariant(out.len() == a.len() + 1 && int(out[i]) <= int(i) * int(u32::MAX))]
    #[invariant(forall(|k: usize| k <= i ==> int(out[k]) == sum(a, k)))]
    #[invariant(forall(|p: usize, q: usize| p <= q && q <= i ==> out[p] <= out[q]))]
    for i in 0..a.len() {
        out[i + 1] = out[0] + a[i] as u64;
    }
    out
}
