//! Slices, vectors and iterators of any length. Model-labelled.

use rustydl_contracts::*;

//@ holds
#[ensures(result == forall(|k: usize| k < a.len() ==> a[k] > 0))]
pub fn all_is_a_quantifier(a: &[i32]) -> bool {
    a.iter().all(|&x| x > 0)
}

//@ fails
#[ensures(result == forall(|k: usize| k < a.len() ==> a[k] >= 0))]
pub fn all_is_a_weaker_quantifier(a: &[i32]) -> bool {
    a.iter().all(|&x| x > 0)
}

//@ holds
#[ensures(result == exists(|k: usize| k < a.len() && a[k] == wanted))]
pub fn any_is_a_quantifier(a: &[u32], wanted: u32) -> bool {
    a.iter().any(|x| *x == wanted)
}

//@ fails
#[ensures(result == exists(|k: usize| 0 < k && k < a.len() && a[k] == wanted))]
pub fn any_skips_the_first(a: &[u32], wanted: u32) -> bool {
    a.iter().any(|x| *x == wanted)
}

//@ holds
#[requires(a.iter().all(|x| *x < 10) && i < a.len())]
#[ensures(result < 10)]
pub fn all_in_a_precondition(a: &[u8], i: usize) -> u8 {
    a[i]
}

//@ fails
#[requires(a.iter().any(|x| *x < 10) && i < a.len())]
#[ensures(result < 10)]
pub fn any_in_a_precondition(a: &[u8], i: usize) -> u8 {
    a[i]
}

//@ holds
#[ensures(match result { Some(i) => i < a.len() && a[i] == 0 && forall(|k: usize| k < i ==> a[k] != 0), None => !a.contains(&0) })]
pub fn position_is_the_first(a: &[u8]) -> Option<usize> {
    a.iter().position(|&x| x == 0)
}

//@ fails
#[ensures(match result { Some(i) => i < a.len() && a[i] == 0 && forall(|k: usize| i < k && k < a.len() ==> a[k] != 0), None => !a.contains(&0) })]
pub fn position_is_the_last(a: &[u8]) -> Option<usize> {
    a.iter().position(|&x| x == 0)
}

//@ holds
#[ensures(match result { Some(x) => x > 5, None => true })]
pub fn find_passes_the_test(a: &[u8]) -> Option<u8> {
    a.iter().copied().find(|x| *x > 5)
}

//@ fails
#[ensures(match result { Some(x) => x < 5, None => true })]
pub fn find_fails_the_test(a: &[u8]) -> Option<u8> {
    a.iter().copied().find(|x| *x > 5)
}

//@ holds
#[requires(a.len() > 0)]
#[ensures(forall(|k: usize| k < a.len() ==> a[k] <= result))]
pub fn max_bounds_all(a: &[i32]) -> i32 {
    *a.iter().max().unwrap()
}

//@ fails
#[requires(a.len() > 0)]
#[ensures(forall(|k: usize| k < a.len() ==> a[k] < result))]
pub fn max_exceeds_all(a: &[i32]) -> i32 {
    *a.iter().max().unwrap()
}

//@ holds
#[ensures(result.len() == a.len() && forall(|k: usize| k < a.len() ==> result[k] == a[k] / 2))]
pub fn collect_maps_each(a: &[u8]) -> Vec<u8> {
    a.iter().map(|x| x / 2).collect()
}

//@ fails
#[ensures(result.len() == a.len() && forall(|k: usize| k < a.len() ==> result[k] == a[k] / 3))]
pub fn collect_maps_otherwise(a: &[u8]) -> Vec<u8> {
    a.iter().map(|x| x / 2).collect()
}

//@ holds
#[ensures(result <= a.len())]
pub fn filter_counts_at_most_all(a: &[u8]) -> usize {
    a.iter().filter(|x| **x > 1).count()
}

//@ fails
#[ensures(result < a.len())]
pub fn filter_drops_something(a: &[u8]) -> usize {
    a.iter().filter(|x| **x > 1).count()
}

//@ holds
#[ensures(result.len() <= a.len())]
pub fn filter_collects_at_most_all(a: &[u8]) -> Vec<u8> {
    a.iter().copied().filter(|x| *x > 1).collect()
}

//@ fails
#[ensures(result.len() == a.len())]
pub fn filter_collects_all(a: &[u8]) -> Vec<u8> {
    a.iter().copied().filter(|x| *x > 1).collect()
}

//@ holds
#[ensures(forall(|k: usize| k < result.len() ==> result[k] > 1))]
pub fn filter_collects_matches(a: &[u8]) -> Vec<u8> {
    a.iter().filter(|x| **x > 1).copied().collect()
}

//@ fails
#[ensures(forall(|k: usize| k < result.len() ==> result[k] > 2))]
pub fn filter_collects_better_matches(a: &[u8]) -> Vec<u8> {
    a.iter().filter(|x| **x > 1).copied().collect()
}

//@ holds
#[requires(a.len() <= 1000)]
#[ensures(result % 2 == 0 && result <= 255_000)]
pub fn filtered_loop_is_even_and_bounded(a: &[u8]) -> u32 {
    let mut sum = 0;
    #[invariant(sum % 2 == 0 && sum <= 255 * iterations() as u32)]
    for x in a.iter().filter(|x| **x % 2 == 0) {
        sum += *x as u32;
    }
    sum
}

//@ fails
#[requires(a.len() <= 1000)]
#[ensures(result % 4 == 0 && result <= 255_000)]
pub fn filtered_loop_is_a_multiple_of_four(a: &[u8]) -> u32 {
    let mut sum = 0;
    #[invariant(sum % 2 == 0 && sum <= 255 * iterations() as u32)]
    for x in a.iter().filter(|x| **x % 2 == 0) {
        sum += *x as u32;
    }
    sum
}

//@ holds
#[ensures(forall(|k: usize| k < a.len() ==> a[k] == 0))]
pub fn iter_mut_clears_all(a: &mut [u8]) {
    #[invariant(forall(|k: usize| k < iterations() ==> a[k] == 0))]
    for x in a.iter_mut() {
        *x = 0;
    }
}

//@ fails
#[ensures(forall(|k: usize| k < a.len() ==> a[k] == 0))]
pub fn iter_mut_clears_all_but_one(a: &mut [u8]) {
    #[invariant(forall(|k: usize| k < iterations() ==> a[k] == 0))]
    for x in a.iter_mut().skip(1) {
        *x = 0;
    }
}

//@ holds
#[ensures(forall(|k: usize| k < a.len() ==> k >= b.len() || a[k] == b[k]))]
pub fn zip_copies_the_common_part(a: &mut [u8], b: &[u8]) {
    #[invariant(forall(|k: usize| k < iterations() ==> a[k] == b[k]))]
    for (x, y) in a.iter_mut().zip(b) {
        *x = *y;
    }
}

//@ fails
#[ensures(forall(|k: usize| k < a.len() ==> k < b.len() && a[k] == b[k]))]
pub fn zip_copies_everything(a: &mut [u8], b: &[u8]) {
    #[invariant(forall(|k: usize| k < iterations() ==> a[k] == b[k]))]
    for (x, y) in a.iter_mut().zip(b) {
        *x = *y;
    }
}

//@ holds
pub fn enumerate_gives_indices(a: &[u8]) {
    for (i, x) in a.iter().enumerate().rev() {
        assert!(a[i] == *x);
    }
}

//@ fails
pub fn enumerate_stays_below_the_last(a: &[u8]) {
    for (i, x) in a.iter().enumerate().rev() {
        assert!(a[i + 1] == *x);
    }
}

//@ holds
pub fn windows_have_their_size(a: &[u8]) {
    for pair in a.windows(2) {
        let _ = pair[1];
    }
}

//@ fails
pub fn chunks_have_their_size(a: &[u8]) {
    for pair in a.chunks(2) {
        let _ = pair[1];
    }
}

//@ holds
pub fn steps_stay_in_range(a: &[u8]) {
    for i in (0..a.len()).step_by(3) {
        let _ = a[i];
    }
}

//@ fails
pub fn steps_leave_room(a: &[u8]) {
    for i in (0..a.len()).step_by(3) {
        let _ = a[i + 1];
    }
}

//@ holds
#[requires(i <= v.len())]
#[ensures(v.len() == old(v.len()) + 1 && v[i] == x)]
#[ensures(forall(|k: usize| i <= k && k < old(v.len()) ==> v[k + 1] == old(v[k])))]
pub fn insert_shifts_the_tail(v: &mut Vec<u8>, i: usize, x: u8) {
    v.insert(i, x);
}

//@ fails
#[requires(i <= v.len())]
#[ensures(v.len() == old(v.len()) + 1 && v[i] == x)]
#[ensures(forall(|k: usize| k < old(v.len()) ==> v[k + 1] == old(v[k])))]
pub fn insert_shifts_everything(v: &mut Vec<u8>, i: usize, x: u8) {
    v.insert(i, x);
}

//@ holds
#[ensures(forall(|k: usize| k < a.len() ==> a[k] == old(a[k])))]
pub fn reversing_twice_restores(a: &mut [u8]) {
    a.reverse();
    a.reverse();
}

//@ fails
#[ensures(forall(|k: usize| k < a.len() ==> a[k] == old(a[k])))]
pub fn reversing_once_restores(a: &mut [u8]) {
    a.reverse();
}

//@ holds
#[ensures(forall(|i: usize, j: usize| i < j && j < v.len() ==> v[i] <= v[j]))]
pub fn sort_orders(v: &mut Vec<u32>) {
    v.sort_unstable();
}

//@ fails
#[ensures(forall(|i: usize, j: usize| i < j && j < v.len() ==> v[i] < v[j]))]
pub fn sort_orders_strictly(v: &mut Vec<u32>) {
    v.sort_unstable();
}

//@ holds
#[ensures(result === *v)]
pub fn clone_is_equal(v: &Vec<(u8, bool)>) -> Vec<(u8, bool)> {
    v.clone()
}

//@ fails
#[ensures(result !== *v)]
pub fn clone_differs(v: &Vec<(u8, bool)>) -> Vec<(u8, bool)> {
    v.clone()
}

//@ holds
#[requires(n <= isize::MAX as usize)]
#[ensures(result.len() == n && forall(|k: usize| k < n ==> result[k] == 7))]
pub fn repetition_fills(n: usize) -> Vec<u8> {
    vec![7; n]
}

//@ fails
#[requires(n <= isize::MAX as usize)]
#[ensures(result.len() == n && forall(|k: usize| k < n ==> result[k] == 0))]
pub fn repetition_zeroes(n: usize) -> Vec<u8> {
    vec![7; n]
}

//@ holds
pub fn characters_can_be_walked(text: &str) {
    for c in text.chars() {
        assert!(c.len_utf8() <= 4);
    }
}

//@ fails
pub fn characters_are_ascii(text: &str) {
    for c in text.chars() {
        assert!(c.len_utf8() <= 1);
    }
}
