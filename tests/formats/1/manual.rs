//! `manual.script` takes each kind of step, and names goals and terms in each way.

use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn squares(n: Int) -> Int {
    if n <= int(0) { int(0) } else { squares(n - int(1)) + n * n }
}

#[requires(n <= 1_000_000)]
#[ensures(int(result) == squares(int(n)))]
pub fn pyramid(n: u64) -> u64 {
    n * (n + 1) * (2 * n + 1) / 6
}

#[requires(n <= 10_000)]
#[ensures(exists(|root: Int| root * root == int(result)))]
pub fn witness(n: u64) -> u64 {
    n * (n + 1) * (n + 2) * (n + 3) + 1
}

#[logic]
#[variant(n)]
fn fact(n: u64) -> Int {
    if n == 0 { int(1) } else { int(n) * fact(n - 1) }
}

#[lemma]
#[requires(m <= n)]
#[ensures(int(1) <= fact(m) && fact(m) <= fact(n))]
#[variant(n)]
fn fact_grows(m: u64, n: u64) {
    if m < n {
        fact_grows(m, n - 1);
    } else if n > 0 {
        fact_grows(m - 1, n - 1);
    }
}

#[requires(fact(n) <= int(u64::MAX))]
#[ensures(int(result) == fact(n))]
pub fn factorial(n: u64) -> u64 {
    let mut product: u64 = 1;
    let mut i: u64 = 0;
    #[invariant(i <= n && int(product) == fact(i))]
    #[variant(n - i)]
    while i < n {
        i += 1;
        product *= i;
    }
    product
}

#[ensures(result >= n)]
fn at_least(n: u32) -> u32 {
    n
}

#[requires(n < 9)]
#[ensures(result >= n)]
pub fn calls(n: u32) -> u32 {
    let same = at_least(n);
    assert!(same == n);
    at_least(same)
}

#[requires(n < 1000)]
#[ensures(result == 2 * n)]
pub fn double(n: u32) -> u32 {
    let (mut i, mut sum) = (0, 0);
    #[invariant(i <= n)]
    while i < n {
        i += 1;
        sum += 2;
    }
    sum
}

#[ensures(result == n)]
pub fn count(n: u8) -> u8 {
    let mut i = 0;
    while i < n {
        i += 1;
    }
    i
}

#[ensures(result == 1)]
pub fn once() -> u8 {
    let mut i = 0;
    while i < 1 {
        i += 1;
    }
    i
}

#[ensures(forall(|k: usize| k < a.len() ==> a[k] == 0))]
pub fn clear(a: &mut [u8]) {
    for i in 0..a.len() {
        a[i] = 0;
    }
}

#[logic]
fn twice(n: Int) -> Int {
    n + n
}

#[requires(a == b && forall(|i: usize| i < s.len() ==> s[i] < 10) && (s.len() > 2 || a > 200))]
#[ensures(int(result) == twice(int(b)))]
pub fn add(a: u8, b: u8, s: &[u8]) -> u16 {
    a as u16 + b as u16
}

#[requires(i < v.len() && d > 0 && v.len() < 100)]
#[ensures(v.len() == old(v.len()) + 1)]
pub fn checks(v: &mut Vec<u8>, i: usize, d: u8) {
    let part = v[i] / d;
    proof_assert!(part <= v[i]);
    v.push(part);
}

#[ensures(result == n)]
pub fn by_rules(n: u8) -> u8 {
    n
}

#[spec(name = "small", requires(n < 9), ensures(result == n + 1))]
#[spec(name = "large", requires(n >= 9), ensures(result == 0))]
pub fn wrap(n: u8) -> u8 {
    if n < 9 { n + 1 } else { 0 }
}
