use rustydl_contracts::*;

// A copy of `a` rotated left by `by` places.
//@ holds
#[requires(by < a.len())]
#[ensures(result.len() == a.len())]
#[ensures(forall(|k: usize| k < a.len() ==> result[k] == a[(k + by) % a.len()]))]
pub fn rotated(a: &[i32], by: usize) -> Vec<i32> {
    let mut out: Vec<i32> = Vec::new();
    let mut from = by;
    #[invariant(out.len() == i && from == (i + by) % a.len())]
    #[invariant(forall(|k: usize| k < i ==> out[k] == a[(k + by) % a.len()]))]
    for i in 0..a.len() {
        out.push(a[from]);
        from += 1;
        if from == a.len() {
            from = 0;
        }
    }
    out
}

// Fails for a = [1, 2], by = 1: it wraps round too late.
//@ fails
#[requires(by < a.len())]
#[ensures(result.len() == a.len())]
#[ensures(forall(|k: usize| k < a.len() ==> result[k] == a[(k + by) % a.len()]))]
pub fn rotated_wrong(a: &[i32], by: usize) -> Vec<i32> {
    let mut out: Vec<i32> = Vec::new();
    let mut from = by;
    #[invariant(out.len() == i && from == (i + by) % a.len())]
    #[invariant(forall(|k: usize| k < i ==> out[k] == a[(k + by) % a.len()]))]
    for i in 0..a.len() {
        out.push(a[from]);
        from += 1;
        if from > a.len() {
            from = 0;
        }
    }
    out
}
