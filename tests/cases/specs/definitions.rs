// Logic functions, pure functions, lemmas and ghost code.
use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn triangle(n: u32) -> Int {
    if n == 0 { int(0) } else { triangle(n - 1) + n }
}

//@ holds
#[ensures(triangle(n) * 2 == int(n) * (int(n) + 1))]
#[variant(n)]
pub fn lemma_triangle(n: u32) {
    if n > 0 {
        lemma_triangle(n - 1);
    }
}

//@ holds
#[requires(n < 1000)]
#[ensures(int(result) == triangle(n))]
pub fn a_lemma_is_used(n: u32) -> u32 {
    ghost!(lemma_triangle(n));
    n * (n + 1) / 2
}

//@ fails
#[ensures(triangle(2) == 4)]
pub fn a_definition_says_something_else() {}

#[logic]
#[variant(n)]
fn runaway(n: u32) -> Int {
    runaway(n) + 1
}

//@ fails
#[ensures(runaway(0) == 1 && false)]
pub fn a_definition_that_never_ends_is_used() {}

#[logic]
fn runaway_without_variant(n: Int) -> Int {
    runaway_without_variant(n) + 1
}

//@ fails
#[ensures(runaway_without_variant(int(0)) == 1 && false)]
pub fn a_definition_without_a_variant_is_used() {}

#[logic]
#[variant(n)]
fn bottomless(n: i32) -> Int {
    bottomless(n - 1) + 1
}

//@ fails
#[ensures(bottomless(1) == bottomless(0) + 1)]
pub fn a_variant_goes_below_zero() {}

#[logic]
#[variant(n)]
fn ping(n: u8) -> bool {
    !pong(n)
}

#[logic]
#[variant(n)]
fn pong(n: u8) -> bool {
    ping(n)
}

//@ fails
#[ensures(ping(0) && pong(0))]
pub fn two_definitions_never_end() {}

#[logic]
#[variant(n)]
fn even(n: u32) -> bool {
    n == 0 || odd(n - 1)
}

#[logic]
#[variant(n)]
fn odd(n: u32) -> bool {
    n != 0 && even(n - 1)
}

//@ holds
#[ensures(even(2) && !odd(2))]
pub fn two_definitions_take_turns() {}

#[logic]
#[variant(n)]
fn beyond_its_type(n: u8) -> Int {
    if n < 0 { beyond_its_type(n) + 1 } else { int(0) }
}

//@ fails
#[ensures(beyond_its_type(0 - 1) == 1 && false)]
pub fn a_definition_holds_beyond_its_types() {}

#[logic]
fn predecessor(n: u8) -> u8 {
    n - 1
}

//@ fails
#[ensures(predecessor(0) >= 0)]
pub fn a_logic_result_stays_in_its_type() {}

pub trait Liar {
    fn claim(&self) -> bool;
}

#[logic]
fn deny<T: Liar>(liar: &T) -> bool {
    !liar.claim()
}

impl Liar for u8 {
    #[logic]
    fn claim(&self) -> bool {
        deny(self)
    }
}

//@ fails
#[ensures(deny(&0u8) && false)]
pub fn a_definition_never_ends_through_a_trait() {}

#[logic]
fn apply(f: impl Fn(u8) -> bool, n: u8) -> bool {
    f(n)
}

#[logic]
fn through_closure(n: u8) -> bool {
    !apply(|k| through_closure(k), n)
}

//@ fails
#[ensures(through_closure(0) && false)]
pub fn a_definition_never_ends_through_a_closure() {}

pub trait Size {
    const SIZE: u8;
}

impl Size for u8 {
    const SIZE: u8 = 1;
}

impl Size for u16 {
    const SIZE: u8 = 2;
}

#[logic]
fn size<T: Size>() -> u8 {
    T::SIZE
}

//@ holds
#[ensures(size::<u8>() < size::<u16>())]
pub fn type_arguments_count() {}

//@ fails
#[ensures(size::<A>() == size::<B>())]
pub fn type_arguments_are_ignored<A: Size, B: Size>() {}

//@ holds
#[pure]
pub fn distance(a: u8, b: u8) -> u8 {
    let mut greater = a;
    if b > a {
        return b - a;
    }
    greater -= b;
    greater
}

//@ holds
#[ensures(result == distance(b, a) && distance(a, a) == 0)]
pub fn a_pure_function_is_its_body(a: u8, b: u8) -> u8 {
    distance(a, b)
}

//@ fails
#[ensures(distance(a, b) == a - b)]
pub fn a_pure_function_is_another_body(a: u8, b: u8) {}

//@ fails
#[pure]
#[ensures(false)]
pub fn pure_and_endless(n: u8) -> u8 {
    pure_and_endless(n)
}

//@ fails
#[ensures(pure_and_endless(0) == 0 && false)]
pub fn an_endless_pure_function_is_used() {}

//@ fails
#[pure]
#[ensures(result == 1 && trusts_itself(n) == 1)]
pub fn trusts_itself(n: u8) -> u8 {
    0
}

//@ fails
#[pure]
pub fn pure_but_writes(a: &mut u8) -> u8 {
    *a = 0;
    0
}

//@ fails
#[pure]
pub fn pure_but_spins(n: u8) -> u8 {
    #[invariant(true)]
    while n > 0 {}
    0
}

//@ holds
#[pure]
#[ensures(result <= a.len())]
pub fn zeros(a: &[u8]) -> usize {
    let mut count = 0;
    #[invariant(count <= i)]
    for i in 0..a.len() {
        if a[i] == 0 {
            count += 1;
        }
    }
    count
}

//@ holds
#[ensures(result == zeros(a) && zeros(b) <= b.len())]
pub fn a_pure_loop_is_known_by_its_contract(a: &[u8], b: &[u8]) -> usize {
    zeros(a)
}

//@ fails
#[ensures(zeros(a) == zeros(b))]
pub fn a_pure_loop_ignores_its_argument(a: &[u8], b: &[u8]) {}

//@ holds
#[pure]
#[requires(n > 0)]
#[ensures(result < n)]
pub fn below(n: u8) -> u8 {
    n - 1
}

//@ fails
#[ensures(below(0) < 0 && below(0) >= 0)]
pub fn a_pure_contract_holds_without_its_precondition() {}

//@ fails
#[ensures(false)]
pub fn lemma_first(n: u8) {
    ghost!(lemma_second(n));
}

//@ fails
#[ensures(false)]
pub fn lemma_second(n: u8) {
    ghost!(lemma_first(n));
}

//@ holds
#[spec(ensures(false), diverges)]
pub fn forever() {
    #[invariant(true)]
    loop {}
}

//@ fails
#[ensures(false)]
pub fn ghost_code_calls_what_never_returns() {
    ghost!(forever());
}

//@ fails
#[ensures(false)]
pub fn ghost_code_spins() {
    ghost! {
        #[invariant(true)]
        loop {}
    }
}

//@ fails
#[ensures(result == 1)]
pub fn ghost_code_writes_a_variable() -> u8 {
    let mut x = 0;
    ghost!(x = 1);
    x
}

//@ fails
#[ensures(*a == 1)]
pub fn ghost_code_writes_through_a_copied_reference(a: &mut u8) {
    ghost! { let b = a; *b = 1; }
}

//@ fails
#[ensures(*a == 0)]
pub fn ghost_code_writes_through_a_call(a: &mut u8) {
    ghost!(std::mem::take(a));
}

//@ fails
#[ensures(result == 1)]
pub fn ghost_code_returns() -> u8 {
    ghost!(return 1);
    0
}

//@ fails
pub fn ghost_code_leaves_a_loop() {
    loop {
        ghost!(break);
        panic!();
    }
}

//@ holds
#[ensures(result == n)]
pub fn ghost_code_has_variables_of_its_own(n: u8) -> u8 {
    ghost! {
        let mut k = 0;
        #[invariant(k <= n)]
        #[variant(n - k)]
        while k < n {
            k += 1;
        }
        proof_assert!(k == n);
    }
    n
}

//@ fails
#[ensures(true)]
pub fn a_lemma_is_called_without_its_precondition() {
    ghost!(below(0));
}

//@ holds
#[requires(a.len() > 0)]
pub fn a_snapshot_keeps_its_value(a: &mut [u8]) {
    a[0] = 1;
    let before = snapshot!(*a);
    a[0] = 2;
    proof_assert!(before[0] == 1 && a[0] == 2 && before.len() == a.len());
}

//@ fails
#[requires(a.len() > 0)]
pub fn a_snapshot_follows_its_source(a: &mut [u8]) {
    let before = snapshot!(*a);
    a[0] = 2;
    proof_assert!(before[0] == 2);
}

//@ fails
#[ensures(result == n)]
pub fn the_program_reads_a_snapshot(n: u8) -> u8 {
    let kept = snapshot!(n);
    *kept
}

//@ fails
#[ensures(true)]
pub fn the_program_calls_a_logic_function() -> u8 {
    predecessor(1)
}

//@ fails
#[ensures(result)]
pub fn the_program_computes_with_int() -> bool {
    int(1) < 2
}

//@ fails
#[ensures(result)]
pub fn the_program_evaluates_a_formula() -> bool {
    formula!(true ==> true)
}

//@ fails
pub fn an_assertion_is_false(n: u8) {
    proof_assert!(n > 0);
}

//@ fails
#[ensures(*a == 1)]
pub fn an_assertion_writes(a: &mut u8) {
    proof_assert!(*a = 1; true);
}
