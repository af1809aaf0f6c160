// Loop invariants, variants, and what `for` supplies.
use rustydl_contracts::*;

//@ holds
#[ensures(result == if a < b { b - a } else { 0 })]
pub fn a_range_counts_up(a: u32, b: u32) -> u32 {
    let mut rounds = 0;
    #[invariant(rounds == i - a && int(rounds) == iterations())]
    for i in a..b {
        rounds += 1;
    }
    rounds
}

//@ fails
#[ensures(result == b - a)]
pub fn an_empty_range_ends_at_its_end(a: u32, b: u32) -> u32 {
    let mut rounds = 0;
    #[invariant(rounds == i - a)]
    for i in a..b {
        rounds += 1;
    }
    rounds
}

//@ holds
#[ensures(int(result) == int(n) + 1)]
pub fn an_inclusive_range_reaches_the_maximum(n: u8) -> u32 {
    let mut rounds: u32 = 0;
    #[invariant(int(rounds) == i)]
    for i in 0..=n {
        rounds += 1;
    }
    rounds
}

//@ fails
#[ensures(result <= 255)]
pub fn an_inclusive_range_stops_early(n: u8) -> u32 {
    let mut rounds: u32 = 0;
    #[invariant(int(rounds) == i)]
    for i in 0..=n {
        rounds += 1;
    }
    rounds
}

//@ holds
#[ensures(forall(|k: usize| k < a.len() ==> a[k] == 0))]
pub fn a_reversed_range_counts_down(a: &mut [u8]) {
    #[invariant(forall(|k: usize| i < k && k < a.len() ==> a[k] == 0))]
    for i in (0..a.len()).rev() {
        a[i] = 0;
    }
}

//@ fails
#[ensures(forall(|k: usize| k < a.len() ==> a[k] == 0))]
pub fn a_reversed_range_skips_its_start(a: &mut [u8]) {
    #[invariant(forall(|k: usize| i < k && k < a.len() ==> a[k] == 0))]
    for i in (1..a.len()).rev() {
        a[i] = 0;
    }
}

//@ holds
#[ensures(result == n)]
pub fn the_bounds_are_read_once(mut n: u8) -> u8 {
    let mut rounds = 0;
    #[invariant(rounds == i)]
    for mut i in 0..n {
        n = 0;
        i = 0;
        rounds += 1;
    }
    rounds
}

//@ holds
#[ensures(result == exists(|k: usize| k < a.len() && a[k] == key))]
pub fn a_slice_is_walked_in_order(a: &[i32], key: i32) -> bool {
    #[invariant(forall(|k: usize| k < iterations() ==> a[k] != key))]
    for &x in a {
        if x == key {
            return true;
        }
    }
    false
}

//@ fails
#[ensures(result == exists(|k: usize| k < a.len() && a[k] == key))]
pub fn a_skipped_element_is_seen(a: &[i32], key: i32) -> bool {
    #[invariant(forall(|k: usize| k < iterations() ==> a[k + 1] != key))]
    for &x in a.iter().skip(1) {
        if x == key {
            return true;
        }
    }
    false
}

//@ holds
#[ensures(match result { Some(i) => a[i] == key, None => !seq(a).contains(key) })]
pub fn enumerate_names_the_index(a: &[i32], key: i32) -> Option<usize> {
    #[invariant(forall(|k: usize| k < i ==> a[k] != key))]
    for (i, x) in a.iter().enumerate() {
        if *x != key {
            continue;
        }
        return Some(i);
    }
    None
}

//@ holds
#[ensures(a.len() == old(a.len()) && forall(|k: usize| k < a.len() ==> a[k] == old(a[k]) / 2))]
pub fn iter_mut_writes_each_element(a: &mut Vec<u32>) {
    #[invariant(a.len() == old(a.len()))]
    #[invariant(forall(|k: usize| k < iterations() ==> a[k] == old(a[k]) / 2))]
    #[invariant(forall(|k: usize| iterations() <= k && k < a.len() ==> a[k] == old(a[k])))]
    for x in a.iter_mut() {
        *x /= 2;
    }
}

//@ fails
#[ensures(forall(|k: usize| k < a.len() ==> a[k] == old(a[k])))]
pub fn iter_mut_writes_nothing(a: &mut [u32]) {
    #[invariant(true)]
    for x in a.iter_mut() {
        *x /= 2;
    }
}

//@ holds
#[requires(a.len() == b.len())]
#[ensures(result == forall(|k: usize| k < a.len() ==> a[k] == b[k]))]
pub fn zip_pairs_elements(a: &[u8], b: &[u8]) -> bool {
    #[invariant(forall(|k: usize| k < iterations() ==> a[k] == b[k]))]
    for (x, y) in a.iter().zip(b) {
        if x != y {
            return false;
        }
    }
    true
}

//@ holds
#[ensures(int(result) == int(rows) * columns)]
pub fn iterations_counts_the_innermost_loop(rows: u8, columns: u8) -> u32 {
    let mut cells: u32 = 0;
    #[invariant(int(cells) == int(iterations()) * columns)]
    for row in 0..rows {
        #[invariant(int(cells) == int(row) * columns + iterations())]
        for _ in 0..columns {
            cells += 1;
        }
    }
    cells
}

//@ holds
pub fn iterations_in_the_body_counts_finished_rounds(n: usize) {
    for i in 0..n {
        proof_assert!(iterations() == i);
    }
}

//@ fails
#[ensures(true)]
pub fn an_invariant_is_false_at_first(n: u8) {
    let mut k = 0;
    #[invariant(k > 0)]
    while k < n {
        k += 1;
    }
}

//@ fails
#[ensures(true)]
pub fn continue_skips_the_invariant(n: u8) {
    let mut last = 0;
    #[invariant(last == i)]
    for i in 0..n {
        if i == 3 {
            continue;
        }
        last = i + 1;
    }
}

//@ fails
#[ensures(true)]
pub fn a_variant_does_not_shrink(n: u8) {
    let mut k = 0;
    #[invariant(k <= n)]
    #[variant(k)]
    while k < n {
        k += 1;
    }
}

//@ holds
#[ensures(true)]
pub fn a_variant_is_a_tuple(mut a: u8, mut b: u8) {
    #[variant((a, b))]
    while a > 0 || b > 0 {
        if b > 0 {
            b -= 1;
        } else {
            a -= 1;
            b = 255;
        }
    }
}

//@ holds
#[requires(n < 100)]
#[ensures(*total == old(*total) + n || old(*total) >= 100)]
pub fn old_in_an_invariant_is_the_functions_entry(mut n: u8, total: &mut u8) {
    if *total >= 100 {
        return;
    }
    #[invariant(*total + n == old(*total) + old(n))]
    #[variant(n)]
    while n > 0 {
        n -= 1;
        *total += 1;
    }
}

//@ holds
#[ensures(v.len() == 0 && result == old(v.len()))]
pub fn while_let_takes_an_invariant(v: &mut Vec<u8>) -> usize {
    let mut count = 0;
    #[invariant(count + v.len() == old(v.len()))]
    #[variant(v.len())]
    while let Some(_) = v.pop() {
        count += 1;
    }
    count
}
