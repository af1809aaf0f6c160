use rustydl_contracts::*;

//@ holds
#[requires(forall(|k: usize| k < p.len() ==> p[k] < p.len()))]
#[requires(forall(|k: usize, l: usize| k < l && l < p.len() ==> p[k] != p[l]))]
#[requires(forall(|v: usize| v < p.len() ==> exists(|k: usize| k < p.len() && p[k] == v)))]
#[ensures(result.len() == p.len() && forall(|k: usize| k < p.len() ==>
    result[p[k]] == k && p[result[k]] == k))]
#[ensures(forall(|k: usize, l: usize| k < l && l < p.len() ==> result[k] != result[l]))]
pub fn inverse(p: &[usize]) -> Vec<usize> {
    let mut q = vec![0; p.len()];
    #[invariant(q.len() == p.len() && forall(|k: usize| k < i ==> q[p[k]] == k))]
    for i in 0..p.len() {
        q[p[i]] = i;
    }
    q
}

// It has `q[i] = p[i]` in place of `q[p[i]] = i`.
//@ fails
#[requires(forall(|k: usize| k < p.len() ==> p[k] < p.len()))]
#[requires(forall(|k: usize, l: usize| k < l && l < p.len() ==> p[k] != p[l]))]
#[requires(forall(|v: usize| v < p.len() ==> exists(|k: usize| k < p.len() && p[k] == v)))]
#[ensures(result.len() == p.len() && forall(|k: usize| k < p.len() ==>
    result[p[k]] == k && p[result[k]] == k))]
#[ensures(forall(|k: usize, l: usize| k < l && l < p.len() ==> result[k] != result[l]))]
pub fn inverse_wrong(p: &[usize]) -> Vec<usize> {
    let mut q = vec![0; p.len()];
    #[invariant(q.len() == p.len() && forall(|k: usize| k < i ==> q[p[k]] == k))]
    for i in 0..p.len() {
        q[i] = p[i];
    }
    q
}
