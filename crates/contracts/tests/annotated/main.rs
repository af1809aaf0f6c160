//! Annotated code builds on stable without warnings, and runs as if it had no annotations.

#![deny(warnings)]

mod forbidding;
mod prusti;
mod rml;
mod unchanged;

use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn total(a: &[u8], n: usize) -> Int {
    if n == 0 { int(0) } else { total(a, n - 1) + a[n - 1] }
}

#[requires(n <= a.len())]
#[ensures(total(a, n) >= 0)]
fn lemma(a: &[u8], n: usize) {
    unreachable!("ghost code never runs");
}

#[requires(total(a, a.len()) <= u32::MAX)]
#[ensures(int(result) == total(a, a.len()))]
fn sum(a: &[u8]) -> u32 {
    let mut sum = 0;
    #[invariant(int(sum) == total(a, iterations()))]
    for x in a {
        ghost!(lemma(a, iterations()));
        sum += u32::from(*x);
    }
    sum
}

#[test]
fn ghost_code_does_not_run() {
    assert_eq!(sum(&[1, 2, 3]), 6);
}

#[ensures(*a === old(*a) <==> old(a).len() < 2 || a[0] == old(a)[1])]
#[ensures(exists(|k: usize| k < a.len()) <== !a.is_empty())]
fn exchange(a: &mut [String]) {
    let before = snapshot!(*a);
    a.swap(0, 1);
    proof_assert!(a[0] === before[1] && a[0] !== a[1]);
    assert_eq!(size_of_val(&before), 0);
}

#[test]
fn clauses_neither_move_nor_borrow() {
    let mut words = ["a".to_owned(), "b".to_owned()];
    exchange(&mut words);
    assert_eq!(words, ["b", "a"]);
}

#[requires(n < 100)]
#[ensures(result == 2 * n)]
const fn double(n: u64) -> u64 {
    let mut k = 0;
    #[invariant(k <= 2 * n)]
    #[variant(2 * n - k)]
    'count: loop {
        if k == 2 * n {
            break 'count k;
        }
        k += 1;
    }
}

#[test]
fn a_const_fn_takes_annotations() {
    assert_eq!(const { double(4) }, 8);
}

#[invariant(self.low <= self.high)]
#[derive(Clone)]
struct Interval<T: PartialOrd = u8> {
    low: T,
    high: T,
}

trait Width {
    #[ensures(result < 256)]
    fn width(&self) -> u32;
}

impl Width for Interval {
    fn width(&self) -> u32 {
        u32::from(self.high - self.low)
    }
}

#[test]
fn a_trait_with_contracts_still_makes_objects() {
    let interval: &dyn Width = &Interval { low: 1, high: 4 };
    assert_eq!(interval.width(), 3);
}

macro_rules! bounded {
    ($name:ident, $bound:expr) => {
        #[ensures(result <= 2 * $bound)]
        fn $name(n: u32) -> u32 {
            n.min(2 * $bound)
        }
    };
}
bounded!(at_most_six, 1 + 2);

#[test]
fn macro_fragments_keep_their_precedence() {
    assert_eq!(at_most_six(9), 6);
}

#[test]
#[should_panic = "only in specifications"]
fn a_logic_function_cannot_run() {
    total(&[], 0);
}
