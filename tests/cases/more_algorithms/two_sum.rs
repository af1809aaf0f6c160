use rustydl_contracts::*;

// Two places of a sorted slice whose elements add up to `target`, if there are any.
//@ holds
#[requires(forall(|p: usize, q: usize| p <= q && q < a.len() ==> a[p] <= a[q]))]
#[ensures(match result {
    Some((p, q)) => p < q && q < a.len() && int(a[p]) + int(a[q]) == int(target),
    None => forall(|p: usize, q: usize|
        p < q && q < a.len() ==> int(a[p]) + int(a[q]) != int(target)),
})]
pub fn two_sum(a: &[i32], target: i64) -> Option<(usize, usize)> {
    if a.len() == 0 {
        return None;
    }
    let mut lo: usize = 0;
    let mut hi = a.len() - 1;
    #[invariant(lo <= hi && hi < a.len())]
    #[invariant(forall(|p: usize, q: usize|
        p < q && q < a.len() && (p < lo || hi < q) ==> int(a[p]) + int(a[q]) != int(target)))]
    #[variant(hi - lo)]
    while lo < hi {
        let sum = a[lo] as i64 + a[hi] as i64;
        if sum < target {
            lo += 1;
        } else if sum > target {
            hi -= 1;
        } else {
            return Some((lo, hi));
        }
    }
    None
}

// Fails for a = [0, 1], target = 1: the last pair is never tried.
//@ fails
#[requires(forall(|p: usize, q: usize| p <= q && q < a.len() ==> a[p] <= a[q]))]
#[ensures(match result {
    Some((p, q)) => p < q && q < a.len() && int(a[p]) + int(a[q]) == int(target),
    None => forall(|p: usize, q: usize|
        p < q && q < a.len() ==> int(a[p]) + int(a[q]) != int(target)),
})]
pub fn two_sum_wrong(a: &[i32], target: i64) -> Option<(usize, usize)> {
    if a.len() == 0 {
        return None;
    }
    let mut lo: usize = 0;
    let mut hi = a.len() - 1;
    #[invariant(lo <= hi && hi < a.len())]
    #[invariant(forall(|p: usize, q: usize|
        p < q && q < a.len() && (p < lo || hi < q) ==> int(a[p]) + int(a[q]) != int(target)))]
    #[variant(hi - lo)]
    while lo + 1 < hi {
        let sum = a[lo] as i64 + a[hi] as i64;
        if sum < target {
            lo += 1;
        } else if sum > target {
            hi -= 1;
        } else {
            return Some((lo, hi));
        }
    }
    None
}
