use rustydl_contracts::*;

#[logic]
fn least(a: Int, b: Int) -> Int {
    if a < b {
        a
    } else {
        b
    }
}

#[logic]
#[variant(i + j)]
fn distance(a: &[u8], b: &[u8], i: usize, j: usize) -> Int {
    if i == 0 {
        int(j)
    } else if j == 0 {
        int(i)
    } else {
        least(
            least(distance(a, b, i - 1, j), distance(a, b, i, j - 1)) + int(1),
            distance(a, b, i - 1, j - 1) + if a[i - 1] == b[j - 1] { int(0) } else { int(1) },
        )
    }
}

//@ holds
#[requires(a.len() < 1000 && b.len() < 1000)]
#[ensures(int(result) == distance(a, b, a.len(), b.len()))]
pub fn edit_distance(a: &[u8], b: &[u8]) -> usize {
    let w = b.len() + 1;
    let mut t = vec![0usize; (a.len() + 1) * w];
    #[invariant(t.len() == (a.len() + 1) * w)]
    #[invariant(forall(|p: usize, q: usize| p < i && q < w ==>
        int(t[p * w + q]) == distance(a, b, p, q) && t[p * w + q] <= p + q))]
    for i in 0..=a.len() {
        #[invariant(t.len() == (a.len() + 1) * w)]
        #[invariant(forall(|p: usize, q: usize| p < i && q < w || p == i && q < j ==>
            int(t[p * w + q]) == distance(a, b, p, q) && t[p * w + q] <= p + q))]
        for j in 0..w {
            t[i * w + j] = if i == 0 || j == 0 {
                i + j
            } else {
                let change = t[(i - 1) * w + (j - 1)] + (a[i - 1] != b[j - 1]) as usize;
                change.min(t[(i - 1) * w + j] + 1).min(t[i * w + (j - 1)] + 1)
            };
        }
    }
    t[a.len() * w + b.len()]
}

// It has `== b[j - 1]` in place of `!= b[j - 1]`.
//@ fails
#[requires(a.len() < 1000 && b.len() < 1000)]
#[ensures(int(result) == distance(a, b, a.len(), b.len()))]
pub fn edit_distance_wrong(a: &[u8], b: &[u8]) -> usize {
    let w = b.len() + 1;
    let mut t = vec![0usize; (a.len() + 1) * w];
    #[invariant(t.len() == (a.len() + 1) * w)]
    #[invariant(forall(|p: usize, q: usize| p < i && q < w ==>
        int(t[p * w + q]) == distance(a, b, p, q) && t[p * w + q] <= p + q))]
    for i in 0..=a.len() {
        #[invariant(t.len() == (a.len() + 1) * w)]
        #[invariant(forall(|p: usize, q: usize| p < i && q < w || p == i && q < j ==>
            int(t[p * w + q]) == distance(a, b, p, q) && t[p * w + q] <= p + q))]
        for j in 0..w {
            t[i * w + j] = if i == 0 || j == 0 {
                i + j
            } else {
                let change = t[(i - 1) * w + (j - 1)] + (a[i - 1] == b[j - 1]) as usize;
                change.min(t[(i - 1) * w + j] + 1).min(t[i * w + (j - 1)] + 1)
            };
        }
    }
    t[a.len() * w + b.len()]
}
