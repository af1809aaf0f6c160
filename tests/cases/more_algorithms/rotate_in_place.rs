use rustydl_contracts::*;

//@ holds
#[requires(low <= high && high <= a.len())]
#[ensures(forall(|k: usize| low <= k && k < high ==> a[k] == old(a[low + high - 1 - k])))]
#[ensures(forall(|k: usize| k < low || high <= k && k < a.len() ==> a[k] == old(a[k])))]
pub fn reverse(a: &mut [i32], low: usize, high: usize) {
    let (mut i, mut j) = (low, high);
    #[invariant(low <= i && i <= j && j <= high && i + j == low + high)]
    #[invariant(forall(|k: usize| low <= k && k < i || j <= k && k < high ==>
        a[k] == old(a[low + high - 1 - k])))]
    #[invariant(forall(|k: usize| k < low || i <= k && k < j || high <= k && k < a.len() ==>
        a[k] == old(a[k])))]
    #[variant(j - i)]
    while j - i > 1 {
        j -= 1;
        a.swap(i, j);
        i += 1;
    }
}

//@ holds
#[requires(by <= a.len())]
#[ensures(forall(|k: usize| k < a.len() ==> a[k] == old(a[(k + by) % a.len()])))]
pub fn rotate_left(a: &mut [i32], by: usize) {
    let n = a.len();
    reverse(a, 0, by);
    reverse(a, by, n);
    reverse(a, 0, n);
}

// It has `reverse(a, n - by, n)` in place of `reverse(a, by, n)`.
//@ fails
#[requires(by <= a.len())]
#[ensures(forall(|k: usize| k < a.len() ==> a[k] == old(a[(k + by) % a.len()])))]
pub fn rotate_left_wrong(a: &mut [i32], by: usize) {
    let n = a.len();
    reverse(a, 0, by);
    reverse(a, n - by, n);
    reverse(a, 0, n);
}
