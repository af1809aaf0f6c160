use rustydl_contracts::*;

//@ holds
#[requires(n <= 1_000_000)]
#[ensures(result == if n <= 100 { 91 } else { n - 10 })]
#[variant(if n <= 100 { 101 - n } else { 0 })]
pub fn ninety_one(n: u32) -> u32 {
    if n > 100 {
        n - 10
    } else {
        ninety_one(ninety_one(n + 11))
    }
}

#[logic]
#[variant(n)]
fn two_to(n: u32) -> Int {
    if n == 0 {
        int(1)
    } else {
        int(2) * two_to(n - 1)
    }
}

//@ holds
#[requires(n < 64)]
#[ensures(int(result) == two_to(n) - int(1))]
#[variant(n)]
pub fn hanoi_moves(n: u32) -> u64 {
    if n == 0 {
        0
    } else {
        hanoi_moves(n - 1) + 1 + hanoi_moves(n - 1)
    }
}

//@ holds
#[requires(low <= high && high <= a.len())]
#[requires(forall(|p: usize, q: usize| p <= q && q < a.len() ==> a[p] <= a[q]))]
#[ensures(match result {
    Some(k) => low <= k && k < high && a[k] == x,
    None => forall(|k: usize| low <= k && k < high ==> a[k] != x),
})]
#[variant(high - low)]
pub fn search(a: &[i64], x: i64, low: usize, high: usize) -> Option<usize> {
    if low == high {
        return None;
    }
    let middle = low + (high - low) / 2;
    match a[middle].cmp(&x) {
        std::cmp::Ordering::Less => search(a, x, middle + 1, high),
        std::cmp::Ordering::Equal => Some(middle),
        std::cmp::Ordering::Greater => search(a, x, low, middle),
    }
}

// It has `low, low)` in place of `low, middle)`.
//@ fails
#[requires(low <= high && high <= a.len())]
#[requires(forall(|p: usize, q: usize| p <= q && q < a.len() ==> a[p] <= a[q]))]
#[ensures(match result {
    Some(k) => low <= k && k < high && a[k] == x,
    None => forall(|k: usize| low <= k && k < high ==> a[k] != x),
})]
#[variant(high - low)]
pub fn search_wrong(a: &[i64], x: i64, low: usize, high: usize) -> Option<usize> {
    if low == high {
        return None;
    }
    let middle = low + (high - low) / 2;
    match a[middle].cmp(&x) {
        std::cmp::Ordering::Less => search(a, x, middle + 1, high),
        std::cmp::Ordering::Equal => Some(middle),
        std::cmp::Ordering::Greater => search(a, x, low, low),
    }
}
