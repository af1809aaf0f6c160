use rustydl_contracts::*;

#[logic]
fn increasing(a: &[u32]) -> bool {
    formula!(forall(|p: usize, q: usize| p < q && q < a.len() ==> a[p] < a[q]))
}

#[logic]
fn has(a: &[u32], n: usize, x: u32) -> bool {
    exists(|k: usize| k < n && a[k] == x)
}

//@ holds
#[requires(increasing(a) && increasing(b))]
#[ensures(increasing(&result))]
#[ensures(forall(|x: u32| has(&result, result.len(), x)
    == (has(a, a.len(), x) && has(b, b.len(), x))))]
pub fn intersection(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut out: Vec<u32> = Vec::new();
    let (mut i, mut j) = (0, 0);
    #[invariant(i <= a.len() && j <= b.len() && out.len() <= i && increasing(&out))]
    #[invariant(forall(|k: usize| k < out.len() ==> has(a, i, out[k]) && has(b, j, out[k])))]
    #[invariant(forall(|p: usize, q: usize| p < a.len() && q < b.len() && (p < i || q < j)
        && a[p] == b[q] ==> has(&out, out.len(), a[p])))]
    #[variant(a.len() - i + b.len() - j)]
    while i < a.len() && j < b.len() {
        if a[i] < b[j] {
            i += 1;
        } else if a[i] > b[j] {
            j += 1;
        } else {
            out.push(a[i]);
            i += 1;
            j += 1;
        }
    }
    out
}

// It has `a[i] >= b[j]` in place of `a[i] > b[j]`.
//@ fails
#[requires(increasing(a) && increasing(b))]
#[ensures(increasing(&result))]
#[ensures(forall(|x: u32| has(&result, result.len(), x)
    == (has(a, a.len(), x) && has(b, b.len(), x))))]
pub fn intersection_wrong(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut out: Vec<u32> = Vec::new();
    let (mut i, mut j) = (0, 0);
    #[invariant(i <= a.len() && j <= b.len() && out.len() <= i && increasing(&out))]
    #[invariant(forall(|k: usize| k < out.len() ==> has(a, i, out[k]) && has(b, j, out[k])))]
    #[invariant(forall(|p: usize, q: usize| p < a.len() && q < b.len() && (p < i || q < j)
        && a[p] == b[q] ==> has(&out, out.len(), a[p])))]
    #[variant(a.len() - i + b.len() - j)]
    while i < a.len() && j < b.len() {
        if a[i] < b[j] {
            i += 1;
        } else if a[i] >= b[j] {
            j += 1;
        } else {
            out.push(a[i]);
            i += 1;
            j += 1;
        }
    }
    out
}
