use rustydl_contracts::*;

#[logic]
fn larger(a: Int, b: Int) -> Int {
    if a < b {
        b
    } else {
        a
    }
}

#[logic]
#[variant(i + j)]
fn lcs(a: &[u8], b: &[u8], i: usize, j: usize) -> Int {
    if i == 0 || j == 0 {
        int(0)
    } else if a[i - 1] == b[j - 1] {
        lcs(a, b, i - 1, j - 1) + int(1)
    } else {
        larger(lcs(a, b, i - 1, j), lcs(a, b, i, j - 1))
    }
}

//@ holds
#[requires(a.len() < 1000 && b.len() < 1000)]
#[ensures(int(result) == lcs(a, b, a.len(), b.len()))]
pub fn with_table(a: &[u8], b: &[u8]) -> usize {
    let (n, m) = (a.len(), b.len());
    let mut t = vec![vec![0usize; m + 1]; n + 1];
    #[invariant(t.len() == n + 1 && forall(|p: usize| p <= n ==>
        t[p].len() == m + 1 && t[p][0] == 0))]
    #[invariant(forall(|p: usize, q: usize| p <= i && q <= m ==>
        int(t[p][q]) == lcs(a, b, p, q) && t[p][q] <= p))]
    for i in 0..n {
        #[invariant(t.len() == n + 1 && forall(|p: usize| p <= n ==>
            t[p].len() == m + 1 && t[p][0] == 0))]
        #[invariant(forall(|p: usize, q: usize| p <= i && q <= m || p == i + 1 && q <= j ==>
            int(t[p][q]) == lcs(a, b, p, q) && t[p][q] <= p))]
        for j in 0..m {
            t[i + 1][j + 1] = if a[i] == b[j] { t[i][j] + 1 } else { t[i][j + 1].max(t[i + 1][j]) };
        }
    }
    t[n][m]
}

//@ holds
#[requires(a.len() < 1000 && b.len() < 1000)]
#[ensures(int(result) == lcs(a, b, a.len(), b.len()))]
pub fn with_one_row(a: &[u8], b: &[u8]) -> usize {
    let mut row = vec![0usize; b.len() + 1];
    #[invariant(row.len() == b.len() + 1)]
    #[invariant(forall(|q: usize| q <= b.len() ==> int(row[q]) == lcs(a, b, i, q) && row[q] <= i))]
    for i in 0..a.len() {
        let mut diagonal = 0;
        #[invariant(row.len() == b.len() + 1 && int(diagonal) == lcs(a, b, i, j) && diagonal <= i)]
        #[invariant(forall(|q: usize| q <= j ==>
            int(row[q]) == lcs(a, b, i + 1, q) && row[q] <= i + 1))]
        #[invariant(forall(|q: usize| j < q && q <= b.len() ==>
            int(row[q]) == lcs(a, b, i, q) && row[q] <= i))]
        for j in 0..b.len() {
            let above = row[j + 1];
            row[j + 1] = if a[i] == b[j] { diagonal + 1 } else { above.max(row[j]) };
            diagonal = above;
        }
    }
    row[b.len()]
}

// It has `diagonal = row[j + 1]` in place of `diagonal = above`.
//@ fails
#[requires(a.len() < 1000 && b.len() < 1000)]
#[ensures(int(result) == lcs(a, b, a.len(), b.len()))]
pub fn with_one_row_wrong(a: &[u8], b: &[u8]) -> usize {
    let mut row = vec![0usize; b.len() + 1];
    #[invariant(row.len() == b.len() + 1)]
    #[invariant(forall(|q: usize| q <= b.len() ==> int(row[q]) == lcs(a, b, i, q) && row[q] <= i))]
    for i in 0..a.len() {
        let mut diagonal = 0;
        #[invariant(row.len() == b.len() + 1 && int(diagonal) == lcs(a, b, i, j) && diagonal <= i)]
        #[invariant(forall(|q: usize| q <= j ==>
            int(row[q]) == lcs(a, b, i + 1, q) && row[q] <= i + 1))]
        #[invariant(forall(|q: usize| j < q && q <= b.len() ==>
            int(row[q]) == lcs(a, b, i, q) && row[q] <= i))]
        for j in 0..b.len() {
            let above = row[j + 1];
            row[j + 1] = if a[i] == b[j] { diagonal + 1 } else { above.max(row[j]) };
            diagonal = row[j + 1];
        }
    }
    row[b.len()]
}
