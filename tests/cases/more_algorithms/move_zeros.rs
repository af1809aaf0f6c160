use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn kept(a: &[i32], n: usize) -> usize {
    if n == 0 {
        0
    } else if a[n - 1] != 0 {
        kept(a, n - 1) + 1
    } else {
        kept(a, n - 1)
    }
}

//@ holds
#[ensures(result == old(kept(a, a.len())))]
#[ensures(forall(|k: usize| k < a.len() && old(a[k]) != 0 ==> a[old(kept(a, k))] == old(a[k])))]
#[ensures(forall(|k: usize| k < a.len() ==> (a[k] == 0) == (k >= result)))]
pub fn move_zeros(a: &mut [i32]) -> usize {
    let mut w = 0;
    #[invariant(w <= i && w == old(kept(a, i)))]
    #[invariant(forall(|k: usize| k < i && old(a[k]) != 0 ==>
        old(kept(a, k)) < w && a[old(kept(a, k))] == old(a[k])))]
    #[invariant(forall(|k: usize| k < i ==> (a[k] == 0) == (k >= w)))]
    #[invariant(forall(|k: usize| i <= k && k < a.len() ==> a[k] == old(a[k])))]
    for i in 0..a.len() {
        if a[i] != 0 {
            a.swap(w, i);
            w += 1;
        }
    }
    w
}

// It has `a[w] = a[i]` in place of `a.swap(w, i)`.
//@ fails
#[ensures(result == old(kept(a, a.len())))]
#[ensures(forall(|k: usize| k < a.len() && old(a[k]) != 0 ==> a[old(kept(a, k))] == old(a[k])))]
#[ensures(forall(|k: usize| k < a.len() ==> (a[k] == 0) == (k >= result)))]
pub fn move_zeros_wrong(a: &mut [i32]) -> usize {
    let mut w = 0;
    #[invariant(w <= i && w == old(kept(a, i)))]
    #[invariant(forall(|k: usize| k < i && old(a[k]) != 0 ==>
        old(kept(a, k)) < w && a[old(kept(a, k))] == old(a[k])))]
    #[invariant(forall(|k: usize| k < i ==> (a[k] == 0) == (k >= w)))]
    #[invariant(forall(|k: usize| i <= k && k < a.len() ==> a[k] == old(a[k])))]
    for i in 0..a.len() {
        if a[i] != 0 {
            a[w] = a[i];
            w += 1;
        }
    }
    w
}
