use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn count(a: &[u8], v: usize, n: usize) -> Int {
    if n == 0 {
        int(0)
    } else {
        count(a, v, n - 1) + if a[n - 1] as usize == v { int(1) } else { int(0) }
    }
}

//@ holds
#[ensures(forall(|v: usize| v < 256 ==> int(result[v]) == count(a, v, a.len())))]
pub fn histogram(a: &[u8]) -> [usize; 256] {
    let mut counts = [0; 256];
    #[invariant(forall(|v: usize| v < 256 ==> int(counts[v]) == count(a, v, i) && counts[v] <= i))]
    for i in 0..a.len() {
        counts[a[i] as usize] += 1;
    }
    counts
}

// It has `= 1` in place of `+= 1`.
//@ fails
#[ensures(forall(|v: usize| v < 256 ==> int(result[v]) == count(a, v, a.len())))]
pub fn histogram_wrong(a: &[u8]) -> [usize; 256] {
    let mut counts = [0; 256];
    #[invariant(forall(|v: usize| v < 256 ==> int(counts[v]) == count(a, v, i) && counts[v] <= i))]
    for i in 0..a.len() {
        counts[a[i] as usize] = 1;
    }
    counts
}
