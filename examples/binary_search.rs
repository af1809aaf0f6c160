//! Binary search, for every length `N`: it is correct, cannot panic, and terminates.
//!
//!     rustydl verify examples/binary_search.rs

use rustydl_contracts::*;

/// Whether the sorted array `a` contains `key`.
#[requires(forall(|i: usize, j: usize| i < j && j < N ==> a[i] <= a[j]))]
#[ensures(result == exists(|i: usize| i < N && a[i] == key))]
pub fn binary_search<const N: usize>(a: &[i128; N], key: i128) -> bool {
    let mut low = 0;
    let mut high = N;
    #[invariant(low <= high && high <= N)]
    #[invariant(forall(|i: usize| i < low ==> a[i] < key))]
    #[invariant(forall(|i: usize| high <= i && i < N ==> a[i] > key))]
    #[variant(high - low)]
    while low < high {
        let middle = low + (high - low) / 2;
        if a[middle] < key {
            low = middle + 1;
        } else if a[middle] > key {
            high = middle;
        } else {
            return true;
        }
    }
    false
}
