//! Annotations neither allow a lint nor set one off. Clippy checks this file too.

#![forbid(unused, nonstandard_style, unused_comparisons, unused_results, unsafe_code)]
#![forbid(unused_variables, unused_assignments, unreachable_code, dead_code, unused_parens)]
#![forbid(clippy::all, clippy::unwrap_used, clippy::panic, clippy::empty_loop)]
#![forbid(clippy::indexing_slicing, clippy::arithmetic_side_effects, clippy::integer_division)]
#![forbid(clippy::allow_attributes, clippy::allow_attributes_without_reason)]

use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn total(a: &[u8], n: usize) -> Int {
    if n == 0 { int(0) } else { total(a, n - 1) + a[n - 1] }
}

#[lemma]
#[requires(n >= 0 && n + 1 <= a.len() && (1 <= n && n <= 9 || n / 2 == 0))]
#[ensures(total(a, n) >= 0)]
fn is_natural(a: &[u8], n: usize) {}

#[requires(limit > 0)]
#[ensures(!a.is_empty() ==> result.unwrap() == a[a.len() - 1])]
fn last(a: &[u8], limit: u8) -> Option<u8> {
    let (before, length) = (snapshot!(*a), a.len());
    let mut found = None;
    #[invariant(iterations() <= length && (a.len() === before.len()))]
    for x in a {
        ghost!(is_natural(a, 0));
        found = Some(*x);
    }
    #[invariant(i < 3)]
    for i in 0..2 {
        proof_assert!(forall(|k: usize| k < a.len() ==> a[k] >= 0));
    }
    found
}

#[invariant(self.is_small())]
struct Digit(u8);

impl Digit {
    #[pure]
    fn is_small(&self) -> bool {
        self.0 < 10
    }
}

trait Bounded {
    #[ensures(result % 10 <= most)]
    fn get(&self, most: u8) -> u8;
}

impl Bounded for Digit {
    fn get(&self, most: u8) -> u8 {
        self.0.min(most)
    }
}

#[extern_spec(std::mem)]
#[ensures(*a === old(*b))]
fn swap<T>(a: &mut T, b: &mut T);

/// The names in the clause and those in the function have different hygiene.
macro_rules! guarded {
    ($name:ident, $n:ident, $condition:expr) => {
        #[requires($condition && own > 0)]
        fn $name($n: u8, own: u8) -> u8 {
            proof_assert!($n > 0 && own > 0);
            $n.max(own)
        }
    };
}
guarded!(larger, n, n > 0);

#[test]
fn it_runs() {
    assert_eq!((last(&[1, 2], 1), Digit(7).get(3), larger(1, 2)), (Some(2), 3, 2));
}
