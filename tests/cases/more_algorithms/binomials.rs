use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn choose(n: usize, k: usize) -> Int {
    if k == 0 {
        int(1)
    } else if n == 0 {
        int(0)
    } else {
        choose(n - 1, k - 1) + choose(n - 1, k)
    }
}

//@ holds
#[requires(k > n)]
#[ensures(choose(n, k) == int(0))]
#[variant(n)]
pub fn lemma_beyond(n: usize, k: usize) {
    if n > 0 {
        lemma_beyond(n - 1, k - 1);
        lemma_beyond(n - 1, k);
    }
}

//@ holds
#[requires(n <= 60)]
#[ensures(result.len() == n + 1 && forall(|k: usize| k <= n ==> int(result[k]) == choose(n, k)))]
pub fn pascal_row(n: usize) -> Vec<u64> {
    let mut row = vec![1u64];
    let mut bound = 1u64;
    #[invariant(row.len() == i + 1 && bound == 1 << i)]
    #[invariant(forall(|k: usize| k <= i ==> int(row[k]) == choose(i, k) && row[k] <= bound))]
    for i in 0..n {
        row.push(0);
        ghost!(lemma_beyond(i, i + 1));
        let mut j = i + 1;
        #[invariant(row.len() == i + 2 && j <= i + 1)]
        #[invariant(forall(|k: usize| k <= j ==> int(row[k]) == choose(i, k) && row[k] <= bound))]
        #[invariant(forall(|k: usize| j < k && k <= i + 1 ==>
            int(row[k]) == choose(i + 1, k) && row[k] <= 2 * bound))]
        #[variant(j)]
        while j > 0 {
            row[j] += row[j - 1];
            j -= 1;
        }
        bound *= 2;
    }
    row
}

// It has `while j > 1` in place of `while j > 0`.
//@ fails
#[requires(n <= 60)]
#[ensures(result.len() == n + 1 && forall(|k: usize| k <= n ==> int(result[k]) == choose(n, k)))]
pub fn pascal_row_wrong(n: usize) -> Vec<u64> {
    let mut row = vec![1u64];
    let mut bound = 1u64;
    #[invariant(row.len() == i + 1 && bound == 1 << i)]
    #[invariant(forall(|k: usize| k <= i ==> int(row[k]) == choose(i, k) && row[k] <= bound))]
    for i in 0..n {
        row.push(0);
        ghost!(lemma_beyond(i, i + 1));
        let mut j = i + 1;
        #[invariant(row.len() == i + 2 && j <= i + 1)]
        #[invariant(forall(|k: usize| k <= j ==> int(row[k]) == choose(i, k) && row[k] <= bound))]
        #[invariant(forall(|k: usize| j < k && k <= i + 1 ==>
            int(row[k]) == choose(i + 1, k) && row[k] <= 2 * bound))]
        #[variant(j)]
        while j > 1 {
            row[j] += row[j - 1];
            j -= 1;
        }
        bound *= 2;
    }
    row
}
