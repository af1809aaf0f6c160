//! Contracts that must follow a function through values, traits and instances.

use rustydl_contracts::*;

#[requires(n < 100)]
#[ensures(result > n)]
fn larger(n: u8) -> u8 {
    n + 1
}

fn apply(function: impl Fn(u8) -> u8, n: u8) -> u8 {
    function(n)
}

//@ holds
pub fn function_as_a_value_keeps_its_postcondition(a: u8) {
    assert!(apply(larger, a / 4) > a / 4);
    assert!(Some(1).map(larger).unwrap() > 1);
}

//@ fails
pub fn function_as_a_value_loses_its_precondition() {
    apply(larger, 100);
}

//@ fails
pub fn closure_hides_a_precondition() {
    let call = |n| larger(n);
    Some(100).map(call);
}

pub trait Gauge {
    #[ensures(result <= 100)]
    fn level(&self) -> u8;

    //@ holds
    #[ensures(result <= 200)]
    fn doubled(&self) -> u8 {
        self.level() * 2
    }
}

impl Gauge for bool {
    fn level(&self) -> u8 {
        if *self { 100 } else { 0 }
    }
}

impl<G: Gauge> Gauge for Option<G> {
    fn level(&self) -> u8 {
        if let Some(gauge) = self { gauge.level() } else { 0 }
    }
}

//@ holds
pub fn generic_caller_has_the_contract_of_the_trait<G: Gauge>(gauge: &G) -> u8 {
    gauge.level() + 155
}

//@ fails
pub fn generic_caller_knows_more_than_the_contract<G: Gauge>(gauge: &G) -> u8 {
    gauge.level() + 156
}

//@ fails
pub fn two_calls_of_an_unknown_impl_agree<G: Gauge>(gauge: &G) {
    assert!(gauge.level() == gauge.level());
}

pub trait Bounded {
    #[ensures(result < 10)]
    fn digit(&self) -> u8;
}

impl Bounded for u8 {
    //@ fails
    fn digit(&self) -> u8 {
        *self
    }
}

//@ fails
pub fn contract_of_a_trait_needs_no_proof_of_its_impls<B: Bounded>(value: &B) {
    assert!(value.digit() < 10);
}

pub trait Width {
    const BITS: u8;
}

//@ holds
pub fn associated_constant_is_one_value<W: Width>() {
    assert!(W::BITS - W::BITS == 0);
}

//@ fails
pub fn associated_constants_of_two_types_agree<V: Width, W: Width>() {
    assert!(V::BITS == W::BITS);
}

#[ensures(result === a)]
fn first<T>(a: T, _: T) -> T {
    a
}

//@ holds
pub fn generic_contract_serves_every_type(a: u8, b: bool) {
    assert!(first(a, 0) == a && first((b, 1), (true, 2)).0 == b);
}

//@ fails
pub fn generic_contract_mixes_its_instances(a: u8, b: u8) {
    assert!(first(a, b) == first(b, a));
}

//@ holds
pub fn assertion_in_a_constant_is_checked_by_the_compiler<const N: usize>(items: [u8; N]) -> u8 {
    const { assert!(N > 0) };
    items[0]
}

//@ fails
pub fn assertion_in_a_constant_says_more<const N: usize>(items: [u8; N]) -> u8 {
    const { assert!(N > 0) };
    items[1]
}

//@ holds
#[ensures(*result == old(*a))]
pub fn loop_yields_a_mutable_reference(n: u32, a: &mut u8) -> &mut u8 {
    let mut i = 0;
    #[invariant(i <= n)]
    #[variant(n - i)]
    loop {
        if i == n {
            break a;
        }
        i += 1;
    }
}

//@ fails
#[ensures(*result == old(*a))]
pub fn loop_yields_another_reference<'a>(n: u32, a: &'a mut u8, b: &'a mut u8) -> &'a mut u8 {
    let mut i = 0;
    #[invariant(i <= n)]
    #[variant(n - i)]
    loop {
        if i == n {
            break if n == 7 { b } else { a };
        }
        i += 1;
    }
}
