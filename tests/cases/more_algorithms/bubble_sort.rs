use rustydl_contracts::*;

// Sorts `a` in ascending order.
//@ holds
#[ensures(forall(|p: usize, q: usize| p < q && q < a.len() ==> a[p] <= a[q]))]
pub fn bubble_sort(a: &mut [i32]) {
    let mut end = a.len();
    #[invariant(end <= a.len())]
    #[invariant(forall(|p: usize, q: usize| p < q && end <= q && q < a.len() ==> a[p] <= a[q]))]
    #[variant(end)]
    while end > 1 {
        #[invariant(forall(|p: usize, q: usize| p < q && end <= q && q < a.len() ==> a[p] <= a[q]))]
        #[invariant(forall(|p: usize| p < j ==> a[p] <= a[j - 1]))]
        for j in 1..end {
            if a[j - 1] > a[j] {
                a.swap(j - 1, j);
            }
        }
        end -= 1;
    }
}

// Fails for a = [2, 1]: the last pass is left out.
//@ fails
#[ensures(forall(|p: usize, q: usize| p < q && q < a.len() ==> a[p] <= a[q]))]
pub fn bubble_sort_wrong(a: &mut [i32]) {
    let mut end = a.len();
    #[invariant(end <= a.len())]
    #[invariant(forall(|p: usize, q: usize| p < q && end <= q && q < a.len() ==> a[p] <= a[q]))]
    #[variant(end)]
    while end > 2 {
        #[invariant(forall(|p: usize, q: usize| p < q && end <= q && q < a.len() ==> a[p] <= a[q]))]
        #[invariant(forall(|p: usize| p < j ==> a[p] <= a[j - 1]))]
        for j in 1..end {
            if a[j - 1] > a[j] {
                a.swap(j - 1, j);
            }
        }
        end -= 1;
    }
}
