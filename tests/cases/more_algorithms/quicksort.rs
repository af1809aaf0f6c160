use rustydl_contracts::*;

#[logic]
fn sorted(a: &[i32], low: usize, high: usize) -> bool {
    formula!(forall(|p: usize, q: usize| low <= p && p <= q && q < high ==> a[p] <= a[q]))
}

//@ holds
#[requires(low < high && high <= a.len())]
#[ensures(low <= result && result < high)]
#[ensures(forall(|k: usize| low <= k && k < result ==> a[k] <= a[result]))]
#[ensures(forall(|k: usize| result < k && k < high ==> a[result] <= a[k]))]
#[ensures(forall(|k: usize| k < a.len() && (k < low || high <= k) ==> a[k] == old(a[k])))]
#[ensures(forall(|k: usize| low <= k && k < high ==>
    exists(|l: usize| low <= l && l < high && a[k] == old(a[l]))))]
pub fn partition(a: &mut [i32], low: usize, high: usize) -> usize {
    let pivot = a[high - 1];
    let mut store = low;
    #[invariant(low <= store && store <= j && a[high - 1] == pivot)]
    #[invariant(forall(|k: usize| low <= k && k < store ==> a[k] <= pivot))]
    #[invariant(forall(|k: usize| store <= k && k < j ==> a[k] > pivot))]
    #[invariant(forall(|k: usize| k < a.len() && (k < low || high <= k) ==> a[k] == old(a[k])))]
    #[invariant(forall(|k: usize| low <= k && k < high ==>
        exists(|l: usize| low <= l && l < high && a[k] == old(a[l]))))]
    for j in low..high - 1 {
        if a[j] <= pivot {
            a.swap(store, j);
            store += 1;
        }
    }
    a.swap(store, high - 1);
    store
}

//@ holds
#[requires(low <= high && high <= a.len())]
#[ensures(sorted(a, low, high))]
#[ensures(forall(|k: usize| k < a.len() && (k < low || high <= k) ==> a[k] == old(a[k])))]
#[ensures(forall(|k: usize| low <= k && k < high ==>
    exists(|l: usize| low <= l && l < high && a[k] == old(a[l]))))]
#[variant(high - low)]
pub fn quicksort(a: &mut [i32], low: usize, high: usize) {
    if high - low > 1 {
        let middle = partition(a, low, high);
        quicksort(a, low, middle);
        quicksort(a, middle + 1, high);
    }
}

// It has `high - low > 2` in place of `high - low > 1`.
//@ fails
#[requires(low <= high && high <= a.len())]
#[ensures(sorted(a, low, high))]
#[ensures(forall(|k: usize| k < a.len() && (k < low || high <= k) ==> a[k] == old(a[k])))]
#[ensures(forall(|k: usize| low <= k && k < high ==>
    exists(|l: usize| low <= l && l < high && a[k] == old(a[l]))))]
#[variant(high - low)]
pub fn quicksort_wrong(a: &mut [i32], low: usize, high: usize) {
    if high - low > 2 {
        let middle = partition(a, low, high);
        quicksort(a, low, middle);
        quicksort(a, middle + 1, high);
    }
}
