use rustydl_contracts::*;

// The first index of the sorted slice whose element is at least `key`.
//@ holds
#[requires(forall(|p: usize, q: usize| p <= q && q < a.len() ==> a[p] <= a[q]))]
#[ensures(result <= a.len())]
#[ensures(forall(|k: usize| k < result ==> a[k] < key))]
#[ensures(forall(|k: usize| result <= k && k < a.len() ==> key <= a[k]))]
pub fn lower_bound(a: &[i64], key: i64) -> usize {
    let mut base: usize = 0;
    let mut size = a.len();
    #[invariant(base + size <= a.len())]
    #[invariant(forall(|k: usize| k < base ==> a[k] < key))]
    #[invariant(forall(|k: usize| base + size <= k && k < a.len() ==> key <= a[k]))]
    #[variant(size)]
    while size > 0 {
        let half = size >> 1;
        if a[base + half] < key {
            base += half + 1;
            size -= half + 1;
        } else {
            size = half;
        }
    }
    base
}

// Fails for a = [1], key = 1: it passes over an equal element.
//@ fails
#[requires(forall(|p: usize, q: usize| p <= q && q < a.len() ==> a[p] <= a[q]))]
#[ensures(result <= a.len())]
#[ensures(forall(|k: usize| k < result ==> a[k] < key))]
#[ensures(forall(|k: usize| result <= k && k < a.len() ==> key <= a[k]))]
pub fn lower_bound_wrong(a: &[i64], key: i64) -> usize {
    let mut base: usize = 0;
    let mut size = a.len();
    #[invariant(base + size <= a.len())]
    #[invariant(forall(|k: usize| k < base ==> a[k] < key))]
    #[invariant(forall(|k: usize| base + size <= k && k < a.len() ==> key <= a[k]))]
    #[variant(size)]
    while size > 0 {
        let half = size >> 1;
        if a[base + half] <= key {
            base += half + 1;
            size -= half + 1;
        } else {
            size = half;
        }
    }
    base
}
