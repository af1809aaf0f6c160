use rustydl_contracts::*;

//@ holds
#[ensures(result.0 + result.1 <= a.len())]
#[ensures(forall(|k: usize| result.0 <= k && k < result.0 + result.1 ==> a[k] == a[result.0]))]
#[ensures(forall(|p: usize, q: usize| p <= q && q < a.len() && q - p >= result.1 ==>
    exists(|k: usize| p < k && k <= q && a[k] != a[k - 1])))]
pub fn longest_run(a: &[u8]) -> (usize, usize) {
    let (mut best, mut length, mut start) = (0, 0, 0);
    #[invariant(best + length <= i && start <= i && i - start <= length && (i > 0 ==> start < i))]
    #[invariant(start > 0 ==> a[start] != a[start - 1])]
    #[invariant(forall(|k: usize| start <= k && k < i ==> a[k] == a[start]))]
    #[invariant(forall(|k: usize| best <= k && k < best + length ==> a[k] == a[best]))]
    #[invariant(forall(|p: usize, q: usize| p <= q && q < i && q - p >= length ==>
        exists(|k: usize| p < k && k <= q && a[k] != a[k - 1])))]
    for i in 0..a.len() {
        if a[i] != a[start] {
            start = i;
        }
        if i + 1 - start > length {
            (best, length) = (start, i + 1 - start);
        }
    }
    (best, length)
}

// Each run as its value and its end.
//@ holds
#[ensures(a.len() > 0 ==> result.len() > 0 && result[result.len() - 1].1 == a.len())]
#[ensures(forall(|r: usize, k: usize| r < result.len() && k < result[r].1
    && (r == 0 || result[r - 1].1 <= k) ==> a[k] == result[r].0))]
#[ensures(forall(|r: usize| r + 1 < result.len() ==> result[r].0 != result[r + 1].0))]
pub fn encode(a: &[u8]) -> Vec<(u8, usize)> {
    let mut runs: Vec<(u8, usize)> = Vec::new();
    let mut i = 0;
    #[invariant(i <= a.len() && runs.len() <= i)]
    #[invariant(i > 0 ==> runs.len() > 0 && runs[runs.len() - 1].1 == i && (i < a.len() ==>
        runs[runs.len() - 1].0 != a[i]))]
    #[invariant(forall(|r: usize, k: usize|
        r < runs.len() && k < runs[r].1 && (r == 0 || runs[r - 1].1 <= k) ==> a[k] == runs[r].0))]
    #[invariant(forall(|r: usize| r + 1 < runs.len() ==> runs[r].0 != runs[r + 1].0))]
    #[variant(a.len() - i)]
    while i < a.len() {
        let mut j = i + 1;
        #[invariant(i < j && j <= a.len() && forall(|k: usize| i <= k && k < j ==> a[k] == a[i]))]
        #[variant(a.len() - j)]
        while j < a.len() && a[j] == a[i] {
            j += 1;
        }
        runs.push((a[i], j));
        i = j;
    }
    runs
}

// It has `a[j] >= a[i]` in place of `a[j] == a[i]`.
//@ fails
#[ensures(a.len() > 0 ==> result.len() > 0 && result[result.len() - 1].1 == a.len())]
#[ensures(forall(|r: usize, k: usize| r < result.len() && k < result[r].1
    && (r == 0 || result[r - 1].1 <= k) ==> a[k] == result[r].0))]
#[ensures(forall(|r: usize| r + 1 < result.len() ==> result[r].0 != result[r + 1].0))]
pub fn encode_wrong(a: &[u8]) -> Vec<(u8, usize)> {
    let mut runs: Vec<(u8, usize)> = Vec::new();
    let mut i = 0;
    #[invariant(i <= a.len() && runs.len() <= i)]
    #[invariant(i > 0 ==> runs.len() > 0 && runs[runs.len() - 1].1 == i && (i < a.len() ==>
        runs[runs.len() - 1].0 != a[i]))]
    #[invariant(forall(|r: usize, k: usize|
        r < runs.len() && k < runs[r].1 && (r == 0 || runs[r - 1].1 <= k) ==> a[k] == runs[r].0))]
    #[invariant(forall(|r: usize| r + 1 < runs.len() ==> runs[r].0 != runs[r + 1].0))]
    #[variant(a.len() - i)]
    while i < a.len() {
        let mut j = i + 1;
        #[invariant(i < j && j <= a.len() && forall(|k: usize| i <= k && k < j ==> a[k] == a[i]))]
        #[variant(a.len() - j)]
        while j < a.len() && a[j] >= a[i] {
            j += 1;
        }
        runs.push((a[i], j));
        i = j;
    }
    runs
}
