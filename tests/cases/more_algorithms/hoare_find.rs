use rustydl_contracts::*;

// Puts the element of rank `f` in its place.
//@ holds
#[requires(f < a.len())]
#[ensures(forall(|p: usize, q: usize| p <= f && f <= q && q < a.len() ==> a[p] <= a[q]))]
pub fn find(a: &mut [i32], f: usize) {
    let (mut m, mut n) = (0, a.len());
    #[invariant(m <= f && f < n && n <= a.len())]
    #[invariant(forall(|p: usize, q: usize| q < a.len() && (p < m && m <= q || p < n && n <= q) ==>
        a[p] <= a[q]))]
    #[variant(n - m)]
    loop {
        let pivot = a[f];
        let (mut less, mut i, mut more) = (m, m, n);
        #[invariant(m <= less && less <= i && i <= more && more <= n)]
        #[invariant(forall(|p: usize, q: usize|
            q < a.len() && (p < m && m <= q || p < n && n <= q) ==> a[p] <= a[q]))]
        #[invariant(forall(|k: usize| m <= k && k < less ==> a[k] < pivot))]
        #[invariant(forall(|k: usize| less <= k && k < i ==> a[k] == pivot))]
        #[invariant(forall(|k: usize| more <= k && k < n ==> a[k] > pivot))]
        #[invariant(exists(|k: usize| less <= k && k < more && a[k] == pivot))]
        #[variant(more - i)]
        while i < more {
            if a[i] < pivot {
                a.swap(less, i);
                less += 1;
                i += 1;
            } else if a[i] > pivot {
                more -= 1;
                a.swap(i, more);
            } else {
                i += 1;
            }
        }
        if f < less {
            n = less;
        } else if f >= more {
            m = more;
        } else {
            return;
        }
    }
}

// It has `f > more` in place of `f >= more`.
//@ fails
#[requires(f < a.len())]
#[ensures(forall(|p: usize, q: usize| p <= f && f <= q && q < a.len() ==> a[p] <= a[q]))]
pub fn find_wrong(a: &mut [i32], f: usize) {
    let (mut m, mut n) = (0, a.len());
    #[invariant(m <= f && f < n && n <= a.len())]
    #[invariant(forall(|p: usize, q: usize| q < a.len() && (p < m && m <= q || p < n && n <= q) ==>
        a[p] <= a[q]))]
    #[variant(n - m)]
    loop {
        let pivot = a[f];
        let (mut less, mut i, mut more) = (m, m, n);
        #[invariant(m <= less && less <= i && i <= more && more <= n)]
        #[invariant(forall(|p: usize, q: usize|
            q < a.len() && (p < m && m <= q || p < n && n <= q) ==> a[p] <= a[q]))]
        #[invariant(forall(|k: usize| m <= k && k < less ==> a[k] < pivot))]
        #[invariant(forall(|k: usize| less <= k && k < i ==> a[k] == pivot))]
        #[invariant(forall(|k: usize| more <= k && k < n ==> a[k] > pivot))]
        #[invariant(exists(|k: usize| less <= k && k < more && a[k] == pivot))]
        #[variant(more - i)]
        while i < more {
            if a[i] < pivot {
                a.swap(less, i);
                less += 1;
                i += 1;
            } else if a[i] > pivot {
                more -= 1;
                a.swap(i, more);
            } else {
                i += 1;
            }
        }
        if f < less {
            n = less;
        } else if f > more {
            m = more;
        } else {
            return;
        }
    }
}
