use rustydl_contracts::*;

//@ holds
#[ensures(forall(|k: usize| k + 1 < a.len() ==> a[k] <= a[k + 1]))]
pub fn gnome_sort(a: &mut [i32]) {
    let mut i = 0;
    #[invariant(i <= a.len() && forall(|k: usize| k + 1 < i ==> a[k] <= a[k + 1]))]
    while i < a.len() {
        if i == 0 || a[i - 1] <= a[i] {
            i += 1;
        } else {
            a.swap(i - 1, i);
            i -= 1;
        }
    }
}

//@ holds
#[ensures(forall(|p: usize, q: usize| p < q && q < a.len() ==> a[p] <= a[q]))]
pub fn cocktail_sort(a: &mut [i32]) {
    let (mut low, mut high) = (0, a.len());
    #[invariant(low <= high && high <= a.len())]
    #[invariant(forall(|p: usize, q: usize| p < q && q < a.len() && (p < low || high <= q) ==>
        a[p] <= a[q]))]
    #[variant(high - low)]
    while high - low > 1 {
        #[invariant(forall(|p: usize, q: usize| p < q && q < a.len() && (p < low || high <= q) ==>
            a[p] <= a[q]))]
        #[invariant(forall(|k: usize| low <= k && k < i ==> a[k] <= a[i]))]
        for i in low..high - 1 {
            if a[i] > a[i + 1] {
                a.swap(i, i + 1);
            }
        }
        high -= 1;
        let mut j = high - 1;
        #[invariant(low <= j && j < high)]
        #[invariant(forall(|p: usize, q: usize| p < q && q < a.len() && (p < low || high <= q) ==>
            a[p] <= a[q]))]
        #[invariant(forall(|k: usize| j < k && k < high ==> a[j] <= a[k]))]
        #[variant(j)]
        while j > low {
            if a[j - 1] > a[j] {
                a.swap(j - 1, j);
            }
            j -= 1;
        }
        low += 1;
    }
}

// It has `low = high` in place of `low += 1`.
//@ fails
#[ensures(forall(|p: usize, q: usize| p < q && q < a.len() ==> a[p] <= a[q]))]
pub fn cocktail_sort_wrong(a: &mut [i32]) {
    let (mut low, mut high) = (0, a.len());
    #[invariant(low <= high && high <= a.len())]
    #[invariant(forall(|p: usize, q: usize| p < q && q < a.len() && (p < low || high <= q) ==>
        a[p] <= a[q]))]
    #[variant(high - low)]
    while high - low > 1 {
        #[invariant(forall(|p: usize, q: usize| p < q && q < a.len() && (p < low || high <= q) ==>
            a[p] <= a[q]))]
        #[invariant(forall(|k: usize| low <= k && k < i ==> a[k] <= a[i]))]
        for i in low..high - 1 {
            if a[i] > a[i + 1] {
                a.swap(i, i + 1);
            }
        }
        high -= 1;
        let mut j = high - 1;
        #[invariant(low <= j && j < high)]
        #[invariant(forall(|p: usize, q: usize| p < q && q < a.len() && (p < low || high <= q) ==>
            a[p] <= a[q]))]
        #[invariant(forall(|k: usize| j < k && k < high ==> a[j] <= a[k]))]
        #[variant(j)]
        while j > low {
            if a[j - 1] > a[j] {
                a.swap(j - 1, j);
            }
            j -= 1;
        }
        low = high;
    }
}
