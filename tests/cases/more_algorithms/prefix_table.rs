use rustydl_contracts::*;

#[logic]
fn is_border(p: &[u8], end: usize, n: usize) -> bool {
    formula!(n < end && forall(|k: usize| k < n ==> p[k] == p[end - n + k]))
}

// The table of Knuth, Morris and Pratt: the longest border of each prefix.
//@ holds
#[requires(0 < p.len() && p.len() < 1 << 40)]
#[ensures(result.len() == p.len() + 1)]
#[ensures(forall(|e: usize| 0 < e && e <= p.len() ==> is_border(p, e, result[e])))]
pub fn borders(p: &[u8]) -> Vec<usize> {
    let mut next = vec![0; p.len() + 1];
    #[invariant(next.len() == p.len() + 1)]
    #[invariant(forall(|e: usize| 0 < e && e <= i ==> is_border(p, e, next[e])))]
    for i in 1..p.len() {
        let mut j = next[i];
        #[invariant(is_border(p, i, j))]
        #[variant(j)]
        while j > 0 && p[j] != p[i] {
            j = next[j];
        }
        next[i + 1] = if p[j] == p[i] { j + 1 } else { 0 };
    }
    next
}

// It has `else { 1 }` in place of `else { 0 }`.
//@ fails
#[requires(0 < p.len() && p.len() < 1 << 40)]
#[ensures(result.len() == p.len() + 1)]
#[ensures(forall(|e: usize| 0 < e && e <= p.len() ==> is_border(p, e, result[e])))]
pub fn borders_wrong(p: &[u8]) -> Vec<usize> {
    let mut next = vec![0; p.len() + 1];
    #[invariant(next.len() == p.len() + 1)]
    #[invariant(forall(|e: usize| 0 < e && e <= i ==> is_border(p, e, next[e])))]
    for i in 1..p.len() {
        let mut j = next[i];
        #[invariant(is_border(p, i, j))]
        #[variant(j)]
        while j > 0 && p[j] != p[i] {
            j = next[j];
        }
        next[i + 1] = if p[j] == p[i] { j + 1 } else { 1 };
    }
    next
}
