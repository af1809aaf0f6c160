use rustydl_contracts::*;

#[logic]
fn has_factor_below(n: usize, limit: usize) -> bool {
    exists(|d: usize| 2 <= d && d < limit && d < n && n % d == 0)
}

//@ holds
#[requires(2 <= n && n <= 1_000_000)]
#[ensures(result.len() == n && forall(|k: usize| 2 <= k && k < n ==>
    result[k] == has_factor_below(k, n)))]
pub fn composites(n: usize) -> Vec<bool> {
    let mut marked = vec![false; n];
    #[invariant(marked.len() == n && forall(|k: usize| 2 <= k && k < n ==>
        marked[k] == has_factor_below(k, i)))]
    for i in 2..n {
        let mut j = 2 * i;
        #[invariant(marked.len() == n && j % i == 0 && j > i)]
        #[invariant(forall(|k: usize| 2 <= k && k < n ==>
            marked[k] == (has_factor_below(k, i) || i < k && k < j && k % i == 0)))]
        #[variant(n + i - j)]
        while j < n {
            marked[j] = true;
            j += i;
        }
    }
    marked
}

// It has `j = i` in place of `j = 2 * i`.
//@ fails
#[requires(2 <= n && n <= 1_000_000)]
#[ensures(result.len() == n && forall(|k: usize| 2 <= k && k < n ==>
    result[k] == has_factor_below(k, n)))]
pub fn composites_wrong(n: usize) -> Vec<bool> {
    let mut marked = vec![false; n];
    #[invariant(marked.len() == n && forall(|k: usize| 2 <= k && k < n ==>
        marked[k] == has_factor_below(k, i)))]
    for i in 2..n {
        let mut j = i;
        #[invariant(marked.len() == n && j % i == 0 && j > i)]
        #[invariant(forall(|k: usize| 2 <= k && k < n ==>
            marked[k] == (has_factor_below(k, i) || i < k && k < j && k % i == 0)))]
        #[variant(n + i - j)]
        while j < n {
            marked[j] = true;
            j += i;
        }
    }
    marked
}
