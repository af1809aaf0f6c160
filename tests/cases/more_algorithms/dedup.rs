use rustydl_contracts::*;

// The distinct elements of a sorted slice, in order.
//@ holds
#[requires(forall(|p: usize, q: usize| p <= q && q < a.len() ==> a[p] <= a[q]))]
#[ensures(forall(|p: usize, q: usize| p < q && q < result.len() ==> result[p] < result[q]))]
#[ensures(forall(|k: usize| k < a.len() ==> exists(|p: usize| p < result.len() && result[p] == a[k])))]
#[ensures(forall(|p: usize| p < result.len() ==> exists(|k: usize| k < a.len() && result[p] == a[k])))]
pub fn distinct(a: &[u8]) -> Vec<u8> {
    let mut out: Vec<u8> = Vec::new();
    #[invariant(out.len() <= i && (i > 0 ==> out.len() > 0 && out[out.len() - 1] == a[i - 1]))]
    #[invariant(forall(|p: usize, q: usize| p < q && q < out.len() ==> out[p] < out[q]))]
    #[invariant(forall(|k: usize| k < i ==> exists(|p: usize| p < out.len() && out[p] == a[k])))]
    #[invariant(forall(|p: usize| p < out.len() ==> exists(|k: usize| k < i && out[p] == a[k])))]
    for i in 0..a.len() {
        if i == 0 || a[i - 1] != a[i] {
            out.push(a[i]);
        }
    }
    out
}

// Fails for a = [1]: the first element is dropped.
//@ fails
#[requires(forall(|p: usize, q: usize| p <= q && q < a.len() ==> a[p] <= a[q]))]
#[ensures(forall(|p: usize, q: usize| p < q && q < result.len() ==> result[p] < result[q]))]
#[ensures(forall(|k: usize| k < a.len() ==> exists(|p: usize| p < result.len() && result[p] == a[k])))]
#[ensures(forall(|p: usize| p < result.len() ==> exists(|k: usize| k < a.len() && result[p] == a[k])))]
pub fn distinct_wrong(a: &[u8]) -> Vec<u8> {
    let mut out: Vec<u8> = Vec::new();
    #[invariant(out.len() <= i && (i > 0 ==> out.len() > 0 && out[out.len() - 1] == a[i - 1]))]
    #[invariant(forall(|p: usize, q: usize| p < q && q < out.len() ==> out[p] < out[q]))]
    #[invariant(forall(|k: usize| k < i ==> exists(|p: usize| p < out.len() && out[p] == a[k])))]
    #[invariant(forall(|p: usize| p < out.len() ==> exists(|k: usize| k < i && out[p] == a[k])))]
    for i in 0..a.len() {
        if i > 0 && a[i - 1] != a[i] {
            out.push(a[i]);
        }
    }
    out
}
