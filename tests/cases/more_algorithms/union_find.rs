use rustydl_contracts::*;

#[logic]
fn is_forest(parent: &[usize]) -> bool {
    formula!(forall(|k: usize| k < parent.len() ==> parent[k] <= k))
}

#[logic]
#[variant(k)]
fn root(parent: &[usize], k: usize) -> usize {
    if parent[k] < k {
        root(parent, parent[k])
    } else {
        k
    }
}

//@ holds
#[requires(is_forest(parent) && k < parent.len())]
#[ensures(result == root(parent, k) && result <= k && parent[result] == result)]
pub fn find(parent: &[usize], k: usize) -> usize {
    let mut at = k;
    #[invariant(at <= k && root(parent, at) == root(parent, k))]
    #[variant(at)]
    while parent[at] != at {
        at = parent[at];
    }
    at
}

// It has `parent[at] + 1 < at` in place of `parent[at] != at`.
//@ fails
#[requires(is_forest(parent) && k < parent.len())]
#[ensures(result == root(parent, k) && result <= k && parent[result] == result)]
pub fn find_wrong(parent: &[usize], k: usize) -> usize {
    let mut at = k;
    #[invariant(at <= k && root(parent, at) == root(parent, k))]
    #[variant(at)]
    while parent[at] + 1 < at {
        at = parent[at];
    }
    at
}
