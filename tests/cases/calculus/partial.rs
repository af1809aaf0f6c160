//! Loops without annotations whose invariant is the postcondition, for the part that is done.

use rustydl_contracts::*;

//@ holds
#[ensures(forall(|i: usize| i < v.len() ==> v[i] == x))]
pub fn fills(v: &mut [u8], x: u8) {
    for i in 0..v.len() {
        v[i] = x;
    }
}

//@ fails
#[ensures(forall(|i: usize| i < v.len() ==> v[i] == x))]
pub fn fills_all_but_the_first(v: &mut [u8], x: u8) {
    for i in 1..v.len() {
        v[i] = x;
    }
}

//@ holds
#[ensures(forall(|i: usize| i < v.len() ==> v[i] == old(v[i]) / 2))]
pub fn halves_in_place(v: &mut [u32]) {
    for x in v.iter_mut() {
        *x /= 2;
    }
}

//@ holds
#[ensures(forall(|i: usize| i < v.len() ==> v[i] == 0))]
pub fn clears_backwards(v: &mut [u8]) {
    let mut i = v.len();
    while i > 0 {
        i -= 1;
        v[i] = 0;
    }
}

//@ holds
#[ensures(forall(|i: usize| i < v.len() ==> v[i] <= result))]
pub fn finds_a_bound(v: &[u8]) -> u8 {
    let mut most = 0;
    for &x in v {
        if x > most {
            most = x;
        }
    }
    most
}

//@ holds
#[requires(v.len() > 0)]
#[ensures(result < v.len() && forall(|i: usize| i < v.len() ==> v[result] <= v[i]))]
pub fn finds_the_least(v: &[i32]) -> usize {
    let mut best = 0;
    for i in 1..v.len() {
        if v[i] < v[best] {
            best = i;
        }
    }
    best
}

//@ holds
#[ensures(match result {
    Some(i) => i < v.len() && v[i] == key,
    None => forall(|i: usize| i < v.len() ==> v[i] != key),
})]
pub fn searches(v: &[u8], key: u8) -> Option<usize> {
    let mut i = 0;
    while i < v.len() {
        if v[i] == key {
            return Some(i);
        }
        i += 1;
    }
    None
}

//@ holds
#[ensures(result == exists(|i: usize| i < v.len() && v[i] == key))]
pub fn contains(v: &[u8], key: u8) -> bool {
    for i in 0..v.len() {
        if v[i] == key {
            return true;
        }
    }
    false
}

//@ holds
#[ensures(result == forall(|i: usize| i < v.len() ==> v[i] > 0))]
pub fn keeps_a_flag(v: &[i8]) -> bool {
    let mut all = true;
    for i in 0..v.len() {
        all = all && v[i] > 0;
    }
    all
}

//@ fails
#[ensures(result == forall(|i: usize| i < v.len() ==> v[i] > 0))]
pub fn keeps_the_last_flag(v: &[i8]) -> bool {
    let mut all = true;
    for i in 0..v.len() {
        all = v[i] > 0;
    }
    all
}

//@ holds
#[ensures(result.len() == v.len() && forall(|i: usize| i < v.len() ==> result[i] == v[i]))]
pub fn copies(v: &[u8]) -> Vec<u8> {
    let mut copy = Vec::new();
    for i in 0..v.len() {
        copy.push(v[i]);
    }
    copy
}

#[logic]
#[variant(n)]
fn zeros(v: &[u8], n: usize) -> usize {
    if n == 0 { 0 } else { zeros(v, n - 1) + if v[n - 1] == 0 { 1 } else { 0 } }
}

//@ holds
#[ensures(result == zeros(v, v.len()))]
pub fn counts_zeros(v: &[u8]) -> usize {
    let mut count = 0;
    for i in 0..v.len() {
        if v[i] == 0 {
            count += 1;
        }
    }
    count
}

//@ holds
#[requires(divisor > 0)]
#[ensures(result == n / divisor)]
pub fn divides_by_subtracting(mut n: u32, divisor: u32) -> u32 {
    let mut quotient = 0;
    while n >= divisor {
        n -= divisor;
        quotient += 1;
    }
    quotient
}
