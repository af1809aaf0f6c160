use rustydl_contracts::*;

// `result[k]` is the length of the longest increasing subsequence that ends at `k`.
//@ holds
#[ensures(result.len() == a.len())]
#[ensures(forall(|p: usize, q: usize| p < q && q < a.len() && a[p] < a[q] ==>
    result[p] < result[q]))]
#[ensures(forall(|q: usize| q < a.len() ==>
    result[q] == 1 || exists(|p: usize| p < q && a[p] < a[q] && result[q] == result[p] + 1)))]
pub fn lengths(a: &[i32]) -> Vec<usize> {
    let mut d: Vec<usize> = Vec::new();
    #[invariant(d.len() == i && forall(|k: usize| k < i ==> d[k] <= k + 1))]
    #[invariant(forall(|p: usize, q: usize| p < q && q < i && a[p] < a[q] ==> d[p] < d[q]))]
    #[invariant(forall(|q: usize| q < i ==>
        d[q] == 1 || exists(|p: usize| p < q && a[p] < a[q] && d[q] == d[p] + 1)))]
    for i in 0..a.len() {
        let mut best = 1;
        #[invariant(best <= j + 1 && forall(|p: usize| p < j && a[p] < a[i] ==> d[p] < best))]
        #[invariant(best == 1 || exists(|p: usize| p < j && a[p] < a[i] && best == d[p] + 1))]
        for j in 0..i {
            if a[j] < a[i] && d[j] >= best {
                best = d[j] + 1;
            }
        }
        d.push(best);
    }
    d
}

// It has `d[j] > best` in place of `d[j] >= best`.
//@ fails
#[ensures(result.len() == a.len())]
#[ensures(forall(|p: usize, q: usize| p < q && q < a.len() && a[p] < a[q] ==>
    result[p] < result[q]))]
#[ensures(forall(|q: usize| q < a.len() ==>
    result[q] == 1 || exists(|p: usize| p < q && a[p] < a[q] && result[q] == result[p] + 1)))]
pub fn lengths_wrong(a: &[i32]) -> Vec<usize> {
    let mut d: Vec<usize> = Vec::new();
    #[invariant(d.len() == i && forall(|k: usize| k < i ==> d[k] <= k + 1))]
    #[invariant(forall(|p: usize, q: usize| p < q && q < i && a[p] < a[q] ==> d[p] < d[q]))]
    #[invariant(forall(|q: usize| q < i ==>
        d[q] == 1 || exists(|p: usize| p < q && a[p] < a[q] && d[q] == d[p] + 1)))]
    for i in 0..a.len() {
        let mut best = 1;
        #[invariant(best <= j + 1 && forall(|p: usize| p < j && a[p] < a[i] ==> d[p] < best))]
        #[invariant(best == 1 || exists(|p: usize| p < j && a[p] < a[i] && best == d[p] + 1))]
        for j in 0..i {
            if a[j] < a[i] && d[j] > best {
                best = d[j] + 1;
            }
        }
        d.push(best);
    }
    d
}
