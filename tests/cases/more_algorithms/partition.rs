use rustydl_contracts::*;

// Lomuto's partition around the last element; returns where that element ends up.
//@ holds
#[requires(a.len() > 0)]
#[ensures(result < a.len() && a[result] == old(a[a.len() - 1]))]
#[ensures(forall(|k: usize| k < result ==> a[k] < a[result]))]
#[ensures(forall(|k: usize| result < k && k < a.len() ==> a[result] <= a[k]))]
pub fn partition(a: &mut [i32]) -> usize {
    let last = a.len() - 1;
    let pivot = a[last];
    let mut store: usize = 0;
    #[invariant(store <= i && a[last] == pivot)]
    #[invariant(forall(|k: usize| k < store ==> a[k] < pivot))]
    #[invariant(forall(|k: usize| store <= k && k < i ==> pivot <= a[k]))]
    for i in 0..last {
        if a[i] < pivot {
            a.swap(store, i);
            store += 1;
        }
    }
    a.swap(store, last);
    store
}

// Fails for a = [2, 1]: the pivot is never moved into place.
//@ fails
#[requires(a.len() > 0)]
#[ensures(result < a.len() && a[result] == old(a[a.len() - 1]))]
#[ensures(forall(|k: usize| k < result ==> a[k] < a[result]))]
#[ensures(forall(|k: usize| result < k && k < a.len() ==> a[result] <= a[k]))]
pub fn partition_wrong(a: &mut [i32]) -> usize {
    let last = a.len() - 1;
    let pivot = a[last];
    let mut store: usize = 0;
    #[invariant(store <= i && a[last] == pivot)]
    #[invariant(forall(|k: usize| k < store ==> a[k] < pivot))]
    #[invariant(forall(|k: usize| store <= k && k < i ==> pivot <= a[k]))]
    for i in 0..last {
        if a[i] < pivot {
            a.swap(store, i);
            store += 1;
        }
    }
    store
}
