use rustydl_contracts::*;

#[logic]
fn sorted(a: &[i32]) -> bool {
    formula!(forall(|p: usize, q: usize| p < q && q < a.len() ==> a[p] <= a[q]))
}

#[logic]
#[variant(n)]
fn count(a: &[i32], v: i32, n: usize) -> Int {
    if n == 0 {
        int(0)
    } else if a[n - 1] == v {
        count(a, v, n - 1) + int(1)
    } else {
        count(a, v, n - 1)
    }
}

//@ holds
#[requires(n <= a.len() && n <= b.len() && forall(|k: usize| k < n ==> a[k] == b[k]))]
#[ensures(forall(|v: i32| count(a, v, n) == count(b, v, n)))]
#[variant(n)]
pub fn lemma_same(a: &[i32], b: &[i32], n: usize) {
    if n > 0 {
        lemma_same(a, b, n - 1);
    }
}

//@ holds
#[requires(middle + n <= a.len() && n <= right.len() && forall(|k: usize| k < n ==>
    right[k] == a[middle + k]))]
#[ensures(forall(|v: i32| count(a, v, middle + n) == count(a, v, middle) + count(right, v, n)))]
#[variant(n)]
pub fn lemma_split(a: &[i32], right: &[i32], middle: usize, n: usize) {
    if n > 0 {
        lemma_split(a, right, middle, n - 1);
    }
}

//@ holds
#[requires(sorted(a) && sorted(b) && a.len() + b.len() <= 1 << 40)]
#[ensures(result.len() == a.len() + b.len() && sorted(&result))]
#[ensures(forall(|v: i32| count(&result, v, result.len())
    == count(a, v, a.len()) + count(b, v, b.len())))]
pub fn merge(a: &[i32], b: &[i32]) -> Vec<i32> {
    let mut out: Vec<i32> = Vec::new();
    let (mut i, mut j) = (0, 0);
    #[invariant(i <= a.len() && j <= b.len() && out.len() == i + j && sorted(&out))]
    #[invariant(forall(|k: usize| k < out.len() ==> (i < a.len() ==>
        out[k] <= a[i]) && (j < b.len() ==> out[k] <= b[j])))]
    #[invariant(forall(|v: i32| count(&out, v, i + j) == count(a, v, i) + count(b, v, j)))]
    #[variant(a.len() + b.len() - i - j)]
    while i < a.len() || j < b.len() {
        let before = out.clone();
        if j == b.len() || i < a.len() && a[i] <= b[j] {
            out.push(a[i]);
            i += 1;
        } else {
            out.push(b[j]);
            j += 1;
        }
        ghost!(lemma_same(&before, &out, before.len()));
    }
    out
}

//@ holds
#[requires(a.len() <= 1 << 40)]
#[ensures(result.len() == a.len() && sorted(&result))]
#[ensures(forall(|v: i32| count(&result, v, a.len()) == count(a, v, a.len())))]
#[variant(a.len())]
pub fn merge_sort(a: &[i32]) -> Vec<i32> {
    if a.len() <= 1 {
        return a.to_vec();
    }
    let (left, right) = a.split_at(a.len() / 2);
    ghost!(lemma_same(a, left, left.len()));
    ghost!(lemma_split(a, right, left.len(), right.len()));
    merge(&merge_sort(left), &merge_sort(right))
}

// It has `a.len() <= 2` in place of `a.len() <= 1`.
//@ fails
#[requires(a.len() <= 1 << 40)]
#[ensures(result.len() == a.len() && sorted(&result))]
#[ensures(forall(|v: i32| count(&result, v, a.len()) == count(a, v, a.len())))]
#[variant(a.len())]
pub fn merge_sort_wrong(a: &[i32]) -> Vec<i32> {
    if a.len() <= 2 {
        return a.to_vec();
    }
    let (left, right) = a.split_at(a.len() / 2);
    ghost!(lemma_same(a, left, left.len()));
    ghost!(lemma_split(a, right, left.len(), right.len()));
    merge(&merge_sort(left), &merge_sort(right))
}
