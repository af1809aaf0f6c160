//! Proofs through the models of `std`, closures, loops, contracts, generics and lemmas.

use rustydl_contracts::*;

#[requires(v.len() < 100)]
#[ensures(v.len() == old(v.len()) + 1 && v[v.len() - 1] == x)]
pub fn append(v: &mut Vec<u8>, x: u8) {
    v.push(x)
}

#[ensures(result.len() == 3)]
pub fn three(x: u8) -> Vec<u8> {
    vec![x; 3]
}

#[ensures(result <= 9)]
pub fn digit_or_zero(o: Option<u8>) -> u8 {
    o.map(|n| n % 10).unwrap_or(0)
}

#[ensures(result.is_ok() ==> a <= 255 - b)]
pub fn add(a: u8, b: u8) -> Result<u8, ()> {
    let sum = a.checked_add(b).ok_or(())?;
    Ok(sum)
}

#[ensures(result <= a.len())]
pub fn zeros(a: &[u8]) -> usize {
    let mut count = 0;
    #[invariant(count <= iterations())]
    for x in a.iter() {
        if *x == 0 {
            count += 1;
        }
    }
    count
}

#[ensures(result <= 9)]
pub fn last_pair(a: &[u8], b: &[u8]) -> u8 {
    a.iter().zip(b).next().map_or(0, |(x, y)| *x.min(y) % 10)
}

#[ensures(result == 2)]
pub fn twice() -> u8 {
    let mut calls = 0;
    let mut call = || calls += 1;
    call();
    call();
    calls
}

#[ensures(result == n)]
pub fn guessed(n: u8) -> u8 {
    let mut i = 0;
    while i < n {
        i += 1;
    }
    i
}

#[ensures(*a === old(*b) && *b === old(*a))]
pub fn exchange<T>(a: &mut T, b: &mut T) {
    std::mem::swap(a, b)
}

#[ensures(result == y)]
pub fn second(mut x: u8, mut y: u8) -> u8 {
    exchange(&mut x, &mut y);
    x
}

#[invariant(self.0 < 10)]
pub struct Digit(u8);

pub trait Small {
    #[ensures(result < 10)]
    fn get(&self) -> u8;
}

impl Small for Digit {
    fn get(&self) -> u8 {
        self.0
    }
}

#[ensures(result <= 10)]
pub fn above<S: Small>(s: &S) -> u8 {
    s.get() + 1
}

#[logic]
#[variant(n)]
fn doubled(n: u8) -> Int {
    if n == 0 { int(0) } else { doubled(n - 1) + 2 }
}

#[lemma]
#[ensures(doubled(n) == int(n) * 2)]
#[variant(n)]
fn doubled_is_twice(n: u8) {
    if n > 0 {
        doubled_is_twice(n - 1)
    }
}

#[ensures(int(result) == doubled(n))]
pub fn double(n: u8) -> u16 {
    ghost!(doubled_is_twice(n));
    2 * u16::from(n)
}

#[spec(name = "even", requires(n % 2 == 0), ensures(2 * result == n))]
#[spec(name = "odd", requires(n % 2 == 1), panics)]
pub fn half(n: u8) -> u8 {
    assert!(n % 2 == 0);
    n / 2
}

#[trusted]
#[ensures(result < 6)]
fn die() -> u8 {
    4
}

#[ensures(result <= 6)]
pub fn throw() -> u8 {
    die() + 1
}
