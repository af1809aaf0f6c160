use rustydl_contracts::*;

#[logic]
fn is_heap(a: &[i32], from: usize, end: usize) -> bool {
    formula!(forall(|c: usize| 0 < c && c < end && from <= (c - 1) / 2 ==> a[c] <= a[(c - 1) / 2]))
}

//@ holds
#[requires(k < end && end <= a.len() && is_heap(a, 0, end))]
#[ensures(forall(|j: usize| j <= k ==> a[j] <= a[0]))]
#[variant(k)]
pub fn lemma_root_is_greatest(a: &[i32], end: usize, k: usize) {
    if k > 0 {
        lemma_root_is_greatest(a, end, k - 1);
    }
}

//@ holds
#[requires(start < end && end <= a.len() && is_heap(a, start + 1, end))]
#[ensures(is_heap(a, start, end))]
#[ensures(forall(|k: usize| end <= k && k < a.len() ==> a[k] == old(a[k])))]
#[ensures(forall(|k: usize| k < end ==> exists(|l: usize| l < end && a[k] == old(a[l]))))]
pub fn sink(a: &mut [i32], start: usize, end: usize) {
    let mut i = start;
    #[invariant(start <= i && i < end)]
    #[invariant(forall(|c: usize| 0 < c && c < end && start <= (c - 1) / 2 && (c - 1) / 2 != i ==>
        a[c] <= a[(c - 1) / 2]))]
    #[invariant(forall(|c: usize| 0 < c && c < end && (c - 1) / 2 == i && i > start ==>
        a[c] <= a[(i - 1) / 2]))]
    #[invariant(forall(|k: usize| end <= k && k < a.len() ==> a[k] == old(a[k])))]
    #[invariant(forall(|k: usize| k < end ==> exists(|l: usize| l < end && a[k] == old(a[l]))))]
    #[variant(end - i)]
    while i < end / 2 {
        let mut child = 2 * i + 1;
        if child + 1 < end && a[child] < a[child + 1] {
            child += 1;
        }
        if a[child] <= a[i] {
            return;
        }
        a.swap(i, child);
        i = child;
    }
}

//@ holds
#[ensures(forall(|p: usize, q: usize| p < q && q < a.len() ==> a[p] <= a[q]))]
pub fn heapsort(a: &mut [i32]) {
    let mut start = a.len() / 2;
    #[invariant(start <= a.len() && is_heap(a, start, a.len()))]
    #[variant(start)]
    while start > 0 {
        start -= 1;
        sink(a, start, a.len());
    }
    let mut end = a.len();
    #[invariant(end <= a.len() && is_heap(a, 0, end))]
    #[invariant(forall(|p: usize, q: usize| p < q && end <= q && q < a.len() ==> a[p] <= a[q]))]
    #[variant(end)]
    while end > 1 {
        ghost!(lemma_root_is_greatest(a, end, end - 1));
        end -= 1;
        a.swap(0, end);
        sink(a, 0, end);
    }
}

// It has `end > 2` in place of `end > 1`.
//@ fails
#[ensures(forall(|p: usize, q: usize| p < q && q < a.len() ==> a[p] <= a[q]))]
pub fn heapsort_wrong(a: &mut [i32]) {
    let mut start = a.len() / 2;
    #[invariant(start <= a.len() && is_heap(a, start, a.len()))]
    #[variant(start)]
    while start > 0 {
        start -= 1;
        sink(a, start, a.len());
    }
    let mut end = a.len();
    #[invariant(end <= a.len() && is_heap(a, 0, end))]
    #[invariant(forall(|p: usize, q: usize| p < q && end <= q && q < a.len() ==> a[p] <= a[q]))]
    #[variant(end)]
    while end > 2 {
        ghost!(lemma_root_is_greatest(a, end, end - 1));
        end -= 1;
        a.swap(0, end);
        sink(a, 0, end);
    }
}
