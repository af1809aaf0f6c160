use rustydl_contracts::*;

// For each element, one more than the index of the nearest smaller one before it, or 0.
//@ holds
#[ensures(result.len() == a.len())]
#[ensures(forall(|k: usize| k < a.len() ==> result[k] <= k && (result[k] > 0 ==>
    a[result[k] - 1] < a[k])))]
#[ensures(forall(|k: usize, l: usize| k < a.len() && result[k] <= l && l < k ==> a[l] >= a[k]))]
pub fn previous_smaller(a: &[i32]) -> Vec<usize> {
    let mut out: Vec<usize> = Vec::new();
    #[invariant(out.len() == i)]
    #[invariant(forall(|k: usize| k < i ==> out[k] <= k && (out[k] > 0 ==> a[out[k] - 1] < a[k])))]
    #[invariant(forall(|k: usize, l: usize| k < i && out[k] <= l && l < k ==> a[l] >= a[k]))]
    for i in 0..a.len() {
        let mut j = i;
        #[invariant(j <= i && forall(|l: usize| j <= l && l < i ==> a[l] >= a[i]))]
        #[variant(j)]
        while j > 0 && a[j - 1] >= a[i] {
            j = out[j - 1];
        }
        out.push(j);
    }
    out
}

// It has `a[j - 1] > a[i]` in place of `a[j - 1] >= a[i]`.
//@ fails
#[ensures(result.len() == a.len())]
#[ensures(forall(|k: usize| k < a.len() ==> result[k] <= k && (result[k] > 0 ==>
    a[result[k] - 1] < a[k])))]
#[ensures(forall(|k: usize, l: usize| k < a.len() && result[k] <= l && l < k ==> a[l] >= a[k]))]
pub fn previous_smaller_wrong(a: &[i32]) -> Vec<usize> {
    let mut out: Vec<usize> = Vec::new();
    #[invariant(out.len() == i)]
    #[invariant(forall(|k: usize| k < i ==> out[k] <= k && (out[k] > 0 ==> a[out[k] - 1] < a[k])))]
    #[invariant(forall(|k: usize, l: usize| k < i && out[k] <= l && l < k ==> a[l] >= a[k]))]
    for i in 0..a.len() {
        let mut j = i;
        #[invariant(j <= i && forall(|l: usize| j <= l && l < i ==> a[l] >= a[i]))]
        #[variant(j)]
        while j > 0 && a[j - 1] > a[i] {
            j = out[j - 1];
        }
        out.push(j);
    }
    out
}
