//! Lemmas and contracts that would justify themselves.

use rustydl_contracts::*;

//@ fails
#[lemma]
#[ensures(false)]
#[variant(n)]
fn same_argument(n: u8) {
    same_argument(n)
}

//@ fails
#[lemma]
#[ensures(false)]
#[variant(n)]
fn no_floor(n: Int) {
    no_floor(n - 1)
}

//@ holds
#[lemma]
#[ensures(n >= 0 ==> n * n >= n)]
#[variant(n)]
fn with_a_floor(n: Int) {
    if n > 0 {
        with_a_floor(n - 1)
    }
}

//@ fails
#[ensures(false)]
#[variant(n)]
pub fn raises_its_parameter_first(mut n: u8) {
    if n == 255 {
        n = 254;
    }
    n += 1;
    ghost!(raises_its_parameter_first(n - 1));
}

//@ fails
#[ensures(false)]
#[variant(n)]
pub fn through_an_inlined_function(n: u8) {
    ghost!(detour(n));
}
fn detour(n: u8) {
    through_an_inlined_function(n)
}

//@ fails
#[ensures(false)]
#[variant(n)]
pub fn through_a_closure(n: u8) {
    let again = |k| through_a_closure(k);
    ghost!(again(n));
}

//@ fails
#[ensures(false)]
#[variant(n)]
pub fn in_a_ghost_loop(n: u8) {
    ghost! {
        #[invariant(true)]
        loop {}
    }
}

#[ensures(false)]
pub fn never_returns() {
    never_returns()
}
fn inlined_call() {
    never_returns()
}
//@ fails
#[ensures(false)]
pub fn ghost_call_of_an_inlined_caller() {
    ghost!(inlined_call());
}
fn inlined_loop() {
    loop {}
}
//@ fails
#[ensures(false)]
pub fn ghost_call_of_an_inlined_loop() {
    ghost!(inlined_loop());
}
//@ fails
#[ensures(false)]
pub fn ghost_call_through_std() {
    ghost!(None.unwrap_or_else(never_returns));
}
//@ fails
#[ensures(false)]
pub fn ghost_loop_of_std() {
    ghost! { std::iter::repeat(1u8).all(|n| n > 0); }
}
//@ fails
#[ensures(false)]
pub fn in_a_snapshot() {
    let _value = snapshot!(never_returns());
}
//@ fails
#[ensures(false)]
pub fn in_an_assertion() {
    proof_assert!(never_returns() === ());
}
//@ fails
#[ensures(false)]
pub fn in_an_invariant() {
    #[invariant(never_returns() === ())]
    for _ in 0..1 {}
}

#[ensures(false)]
#[variant(n)]
fn descends(n: u8) {
    ghost!(climbs(n));
}
//@ fails
#[ensures(false)]
#[variant(int(n) - 1)]
pub fn climbs(n: u8) {
    descends(n)
}

pub trait Absurd {
    #[ensures(false)]
    fn absurd(&self, n: u8);
}
#[ensures(false)]
fn by_the_trait<T: Absurd>(it: &T, n: u8) {
    it.absurd(n)
}
pub struct Witness;
impl Absurd for Witness {
    //@ fails
    #[variant(n)]
    fn absurd(&self, n: u8) {
        ghost!(by_the_trait(self, n));
    }
}
//@ fails
#[ensures(false)]
pub fn through_a_trait() {
    by_the_trait(&Witness, 0)
}

pub trait ByDefault {
    #[ensures(false)]
    fn first(&self) {
        ghost!(self.second());
    }
    #[ensures(false)]
    fn second(&self) {
        ghost!(self.first());
    }
}
impl ByDefault for u8 {}
//@ fails
#[ensures(false)]
pub fn through_default_methods() {
    0u8.first()
}

pub trait Hidden {
    #[ensures(result == 1)]
    fn one(&self) -> u8;
}
#[ensures(result == 1)]
fn one_of<T: Hidden>(it: &T) -> u8 {
    it.one()
}
//@ fails
#[ensures(result == 1)]
pub fn by_an_impl_in_a_body() -> u8 {
    struct Local;
    impl Hidden for Local {
        fn one(&self) -> u8 {
            2
        }
    }
    one_of(&Local)
}

pub trait Blanket {
    #[ensures(result == 1)]
    fn unit(&self) -> u8;
}
const _: () = {
    impl<T> Blanket for T {
        fn unit(&self) -> u8 {
            2
        }
    }
};
//@ fails
#[ensures(result == 1)]
pub fn by_a_blanket_impl<T>(it: &T) -> u8 {
    it.unit()
}

pub trait Inherited {
    #[ensures(result == 1)]
    fn value(&self) -> u8 {
        2
    }
}
impl Inherited for u8 {}
//@ fails
#[ensures(result == 1)]
pub fn by_a_wrong_default<T: Inherited>(it: &T) -> u8 {
    it.value()
}

pub trait Stall {
    #[ensures(false)]
    fn stall();
}
impl Stall for u8 {
    fn stall() {
        loop {}
    }
}
#[ensures(false)]
fn stalls<T: Stall>() {
    T::stall()
}
//@ fails
#[ensures(false)]
pub fn by_an_impl_that_does_not_end() {
    ghost!(stalls::<u8>());
}

#[ensures(false)]
fn calls<F: Fn() -> std::convert::Infallible>(f: F) {
    match f() {}
}
//@ fails
#[ensures(false)]
pub fn by_a_closure_that_does_not_end() {
    ghost!(calls(|| loop {}));
}

pub trait Conjure: Sized {
    #[pure]
    fn conjure() -> Self;
}
pub enum Void {}
impl Conjure for Void {
    fn conjure() -> Void {
        Void::conjure()
    }
}
//@ fails
#[ensures(false)]
pub fn by_a_value_of_an_empty_type() {
    ghost!(match Void::conjure() {});
}

#[logic]
fn no_such_value() -> Void {
    panic!()
}
//@ fails
#[ensures(no_such_value() === no_such_value() && false)]
pub fn by_an_undefined_value_of_an_empty_type() {}

#[invariant(is_impossible(self))]
pub struct Impossible(u8);
//@ fails
#[pure]
#[ensures(false)]
fn is_impossible(it: &Impossible) -> bool {
    false
}
//@ fails
#[ensures(false)]
pub fn by_a_type_invariant() {
    is_impossible(&Impossible(0));
}

//@ fails
#[ensures(false)]
#[variant(n)]
pub fn at_ever_larger_types<T>(n: u8) {
    ghost!(at_ever_larger_types::<(T,)>(n));
}
