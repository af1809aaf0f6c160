use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn count(a: &[i32], v: i32, n: usize) -> Int {
    if n == 0 {
        int(0)
    } else {
        count(a, v, n - 1) + one_if(a[n - 1] == v)
    }
}

#[logic]
fn one_if(b: bool) -> Int {
    if b {
        int(1)
    } else {
        int(0)
    }
}

//@ holds
#[requires(a.len() == b.len() && i < a.len() && n <= a.len())]
#[requires(forall(|k: usize| k < a.len() && k != i ==> b[k] == a[k]))]
#[ensures(forall(|v: i32| count(b, v, n)
    == count(a, v, n) + if i < n { one_if(b[i] == v) - one_if(a[i] == v) } else { int(0) }))]
#[variant(n)]
pub fn lemma_write(a: &[i32], b: &[i32], i: usize, n: usize) {
    if n > 0 {
        lemma_write(a, b, i, n - 1);
    }
}

// Insertion sort that shifts, and writes the key once.
//@ holds
#[ensures(forall(|p: usize, q: usize| p < q && q < N ==> a[p] <= a[q]))]
#[ensures(forall(|v: i32| count(a, v, N) == old(count(a, v, N))))]
pub fn shifting_sort<const N: usize>(a: &mut [i32; N]) {
    #[invariant(forall(|p: usize, q: usize| p < q && q < i ==> a[p] <= a[q]))]
    #[invariant(forall(|v: i32| count(a, v, N) == old(count(a, v, N))))]
    for i in 0..N {
        let key = a[i];
        let mut j = i;
        #[invariant(j <= i && forall(|k: usize| j < k && k <= i ==> key < a[k]))]
        #[invariant(forall(|p: usize, q: usize| p < q && q <= i && p != j && q != j ==>
            a[p] <= a[q]))]
        #[invariant(forall(|v: i32|
            count(a, v, N) - one_if(a[j] == v) + one_if(key == v) == old(count(a, v, N))))]
        #[variant(j)]
        while j > 0 && a[j - 1] > key {
            let before = *a;
            a[j] = a[j - 1];
            ghost!(lemma_write(&before, a, j, N));
            j -= 1;
        }
        let before = *a;
        a[j] = key;
        ghost!(lemma_write(&before, a, j, N));
    }
}

// It has `j > 1 &&` in place of `j > 0 &&`.
//@ fails
#[ensures(forall(|p: usize, q: usize| p < q && q < N ==> a[p] <= a[q]))]
#[ensures(forall(|v: i32| count(a, v, N) == old(count(a, v, N))))]
pub fn shifting_sort_wrong<const N: usize>(a: &mut [i32; N]) {
    #[invariant(forall(|p: usize, q: usize| p < q && q < i ==> a[p] <= a[q]))]
    #[invariant(forall(|v: i32| count(a, v, N) == old(count(a, v, N))))]
    for i in 0..N {
        let key = a[i];
        let mut j = i;
        #[invariant(j <= i && forall(|k: usize| j < k && k <= i ==> key < a[k]))]
        #[invariant(forall(|p: usize, q: usize| p < q && q <= i && p != j && q != j ==>
            a[p] <= a[q]))]
        #[invariant(forall(|v: i32|
            count(a, v, N) - one_if(a[j] == v) + one_if(key == v) == old(count(a, v, N))))]
        #[variant(j)]
        while j > 1 && a[j - 1] > key {
            let before = *a;
            a[j] = a[j - 1];
            ghost!(lemma_write(&before, a, j, N));
            j -= 1;
        }
        let before = *a;
        a[j] = key;
        ghost!(lemma_write(&before, a, j, N));
    }
}
