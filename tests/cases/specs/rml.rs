// Contracts as RML's users write them.
#![feature(stmt_expr_attributes)]
#![feature(proc_macro_hygiene)]
extern crate rml_contracts;
use rml_contracts::*;

//@ holds
#[spec { name = "even", requires(n % 2 == 0), ensures(2 * result == n) }]
#[spec(name = "odd", requires(n % 2 == 1), panics)]
pub fn halve(n: u8) -> u8 {
    if n % 2 == 1 {
        panic!()
    }
    n / 2
}

//@ fails
#[spec(name = "even", requires(n % 2 == 0), ensures(2 * result == n))]
#[spec(name = "odd", requires(n % 2 == 1), panics)]
pub fn does_not_panic_as_promised(n: u8) -> u8 {
    n / 2
}

//@ fails
#[spec(requires(n < 10), ensures(result == n))]
#[spec(requires(n >= 5), ensures(result > n))]
pub fn the_second_case_is_false(n: u8) -> u8 {
    n
}

//@ holds
#[spec(ensures(result == 4))]
pub fn a_caller_picks_a_case() -> u8 {
    halve(8)
}

//@ fails
#[spec(ensures)]
pub fn a_caller_meets_the_case_that_panics() -> u8 {
    halve(7)
}

//@ holds
#[spec(panics)]
pub fn a_caller_passes_the_panic_on() -> u8 {
    halve(7)
}

//@ holds
#[spec(requires(n < 10), ensures(result == 0))]
#[spec(requires(n > 20), ensures(result == 1))]
pub fn gap(n: u8) -> u8 {
    if n < 10 { 0 } else if n > 20 { 1 } else { panic!() }
}

//@ fails
#[spec(ensures)]
pub fn a_caller_meets_no_case(n: u8) -> u8 {
    gap(n)
}

//@ holds
#[spec(requires(n < 10 || n > 20), ensures(result <= 1))]
pub fn a_caller_meets_one_of_two_cases(n: u8) -> u8 {
    gap(n)
}

//@ holds
#[spec(requires(a * b <= u64::MAX), ensures(result == a * b))]
pub fn multiply(a: u64, mut b: u64) -> u64 {
    let mut n: u64 = 0;
    let old_b: u64 = b;
    #[invariant(n == a * (old_b - b) && b <= old_b)]
    #[variant(b)]
    loop {
        if b == 0 {
            break n;
        }
        n += a;
        b -= 1;
    }
}

//@ holds
#[spec(ensures(result == 0), variant(n))]
pub fn count_down(n: u32) -> u32 {
    if n == 0 { 0 } else { count_down(n - 1) }
}

//@ fails
#[spec(ensures(result == 0), variant(n))]
pub fn counts_nowhere(n: u32) -> u32 {
    if n == 0 { 0 } else { counts_nowhere(n) }
}

//@ holds
#[spec(ensures(n == 0), diverges(true))]
pub fn may_spin(n: u8) {
    #[invariant(true)]
    while n > 0 {}
}

//@ holds
#[spec(ensures(n == 0), diverges(n > 0))]
pub fn spins_only_when_allowed(n: u8) {
    #[invariant(true)]
    while n > 0 {}
}

//@ fails
#[spec(ensures(n == 0), diverges(n > 1))]
pub fn spins_once_too_often(n: u8) {
    #[invariant(true)]
    while n > 0 {}
}

//@ fails
#[spec(ensures(n == 0), diverges(n > 1))]
pub fn calls_what_spins_too_often(n: u8) {
    may_spin(n)
}

//@ fails
#[spec(ensures(n == 0), diverges(false))]
pub fn spins_although_forbidden(n: u8) {
    #[invariant(true)]
    while n > 0 {}
}

#[logic]
fn sorted<const N: usize>(a: [u8; N]) -> bool {
    rml! { forall(|i: usize, j: usize| i < j && j < N ==> a[i] <= a[j]) }
}

//@ holds
#[spec(requires(N > 0 && sorted(a)), ensures(forall(|i: usize| i < N ==> result <= a[i])))]
pub fn least<const N: usize>(a: [u8; N]) -> u8 {
    a[0]
}
