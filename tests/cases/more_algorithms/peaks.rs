use rustydl_contracts::*;

//@ holds
#[requires(a.len() > 0)]
#[ensures(result < a.len() && (result == 0 || a[result - 1] <= a[result])
    && (result + 1 == a.len() || a[result + 1] <= a[result]))]
pub fn peak(a: &[i32]) -> usize {
    let (mut low, mut high) = (0, a.len() - 1);
    #[invariant(low <= high && high < a.len() && (low == 0 || a[low - 1] <= a[low])
        && (high + 1 == a.len() || a[high + 1] <= a[high]))]
    #[variant(high - low)]
    while low < high {
        let middle = (low + high) >> 1;
        if a[middle] < a[middle + 1] {
            low = middle + 1
        } else {
            high = middle
        }
    }
    low
}

// The least element of a rotated increasing array.
//@ holds
#[requires(exists(|r: usize| r < a.len() && forall(|p: usize, q: usize| p < q && q < a.len() ==>
    if p < r && r <= q { a[p] > a[q] } else { a[p] < a[q] })))]
#[ensures(result < a.len() && forall(|k: usize| k < a.len() ==> a[result] <= a[k]))]
pub fn least_of_rotated(a: &[i32]) -> usize {
    let (mut low, mut high) = (0, a.len() - 1);
    #[invariant(low <= high && high < a.len())]
    #[invariant(exists(|m: usize| low <= m && m <= high && forall(|k: usize| k < a.len() ==>
        a[m] <= a[k])))]
    #[variant(high - low)]
    while low < high {
        let middle = low + (high - low) / 2;
        if a[middle] > a[high] {
            low = middle + 1
        } else {
            high = middle
        }
    }
    low
}

// It has `a[middle] > a[low]` in place of `a[middle] > a[high]`.
//@ fails
#[requires(exists(|r: usize| r < a.len() && forall(|p: usize, q: usize| p < q && q < a.len() ==>
    if p < r && r <= q { a[p] > a[q] } else { a[p] < a[q] })))]
#[ensures(result < a.len() && forall(|k: usize| k < a.len() ==> a[result] <= a[k]))]
pub fn least_of_rotated_wrong(a: &[i32]) -> usize {
    let (mut low, mut high) = (0, a.len() - 1);
    #[invariant(low <= high && high < a.len())]
    #[invariant(exists(|m: usize| low <= m && m <= high && forall(|k: usize| k < a.len() ==>
        a[m] <= a[k])))]
    #[variant(high - low)]
    while low < high {
        let middle = low + (high - low) / 2;
        if a[middle] > a[low] {
            low = middle + 1
        } else {
            high = middle
        }
    }
    low
}
