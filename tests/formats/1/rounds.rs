//! Loops over iterators and closures that `std` calls, with and without steps by hand.

use rustydl_contracts::*;

#[ensures(result.len() == n)]
pub fn filled(n: usize) -> Vec<u8> {
    let mut v = Vec::new();
    #[invariant(v.len() == iterations())]
    for _ in 0..n {
        v.push(7);
    }
    v
}

#[ensures(v.len() == 0)]
pub fn drained(v: &mut Vec<u8>) {
    #[variant(v.len())]
    while let Some(_) = v.pop() {}
}

#[ensures(match result { Some(i) => i < a.len() && a[i] == x, None => true })]
pub fn position(a: &[u8], x: u8) -> Option<usize> {
    for (i, y) in a.iter().enumerate() {
        if *y == x {
            return Some(i);
        }
    }
    None
}

#[ensures(result <= 6)]
pub fn nested() -> u8 {
    let mut count = 0;
    'rows: for row in 0..3 {
        for column in 0..2 {
            if column > row {
                continue 'rows;
            }
            count += 1;
        }
    }
    count
}

#[ensures(result == 6)]
pub fn folded() -> u8 {
    [1u8, 2, 3].iter().fold(0, |sum, x| sum + *x)
}

#[ensures(result == n)]
pub fn counted(n: usize) -> usize {
    let mut count = 0;
    #[invariant(count == iterations())]
    for _ in 0..n {
        let mut bump = || count += 1;
        bump();
    }
    count
}

#[ensures(result <= n)]
pub fn scripted_loop(n: u8) -> u8 {
    let mut last = 0;
    for i in 0..n {
        last = i;
    }
    last
}

#[requires(n <= 100)]
#[ensures(exists(|root: Int| root * root == int(result)))]
pub fn scripted_closure(n: u32) -> u32 {
    Some(n).map(|n| n * (n + 1) * (n + 2) * (n + 3) + 1).unwrap_or(0)
}

#[requires(v.len() < 100)]
#[ensures(result == x)]
pub fn scripted_model(v: &mut Vec<u8>, x: u8) -> u8 {
    v.push(x);
    v.pop().unwrap()
}
