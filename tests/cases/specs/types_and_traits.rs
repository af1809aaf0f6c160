// Type invariants, contracts of traits, and external specifications.
use rustydl_contracts::*;

#[invariant(self.low <= self.high)]
pub struct Interval {
    low: u8,
    high: u8,
}

impl Interval {
    //@ holds
    pub fn width(&self) -> u8 {
        self.high - self.low
    }

    //@ holds
    #[requires(low <= high)]
    pub fn new(low: u8, high: u8) -> Interval {
        Interval { low, high }
    }

    //@ fails
    pub fn unchecked(low: u8, high: u8) -> Interval {
        Interval { low, high }
    }

    //@ fails
    pub fn unchecked_inside_an_option(low: u8, high: u8) -> Option<Interval> {
        Some(Interval { low, high })
    }

    //@ holds
    pub fn broken_for_a_moment(&mut self, to: u8) {
        self.low = to;
        self.high = to;
    }

    //@ fails
    pub fn left_broken(&mut self, to: u8) {
        self.low = to;
    }
}

//@ fails
pub fn a_broken_value_is_passed(low: u8, high: u8) -> u8 {
    Interval { low, high }.width()
}

//@ holds
pub fn a_result_keeps_the_invariant(n: u8) -> u8 {
    let mut interval = Interval::new(0, n);
    interval.broken_for_a_moment(3);
    interval.high - interval.low
}

//@ holds
#[requires(i < all.len())]
pub fn elements_keep_the_invariant(all: &[Interval], i: usize) -> u8 {
    all[i].width()
}

//@ fails
#[requires(all.len() > 0)]
pub fn an_element_is_left_broken(all: &mut [Interval]) {
    all[0].low = 255;
}

pub trait Shape {
    #[pure]
    fn sides(&self) -> u8;

    #[requires(self.sides() > 0)]
    #[ensures(result < self.sides())]
    fn last_side(&self) -> u8;

    //@ holds
    #[ensures(result >= 1)]
    fn colours(&self) -> u8 {
        1
    }
}

pub struct Square;

impl Shape for Square {
    #[pure]
    fn sides(&self) -> u8 {
        4
    }

    //@ holds
    fn last_side(&self) -> u8 {
        3
    }
}

//@ holds
#[requires(shape.sides() > 2)]
#[ensures(result <= shape.sides())]
pub fn a_caller_relies_on_the_trait<S: Shape>(shape: &S) -> u8 {
    shape.last_side() + 1
}

//@ fails
pub fn a_caller_skips_the_traits_precondition<S: Shape>(shape: &S) -> u8 {
    shape.last_side()
}

//@ fails
#[ensures(result == 1)]
pub fn a_caller_relies_on_a_default_body<S: Shape>(shape: &S) -> u8 {
    shape.colours()
}

pub trait Bounded {
    #[ensures(result < 10)]
    fn escapes(&self) -> u8;

    #[ensures(result < 10)]
    fn overrides(&self) -> u8 {
        0
    }

    #[requires(n > 0)]
    fn demands_more(&self, n: u8) -> u8;

    #[ensures(result < 10)]
    fn promises_more(&self) -> u8;

    #[pure]
    fn changes(&mut self) -> u8;

    fn demands_something(&self, n: u8) -> u8;
}

impl Bounded for u8 {
    //@ fails
    fn escapes(&self) -> u8 {
        *self
    }

    //@ fails
    fn overrides(&self) -> u8 {
        10
    }

    //@ fails
    #[requires(n > 1)]
    fn demands_more(&self, n: u8) -> u8 {
        n - 2
    }

    //@ holds
    #[ensures(result == 3)]
    fn promises_more(&self) -> u8 {
        3
    }

    //@ fails
    fn changes(&mut self) -> u8 {
        *self = 0;
        0
    }

    #[requires(n > 0)]
    fn demands_something(&self, n: u8) -> u8 {
        n - 1
    }
}

//@ holds
#[ensures(result == 3)]
pub fn a_known_impl_gives_its_own_contract(n: u8) -> u8 {
    n.promises_more()
}

#[ensures(result < 10)]
pub fn bounded<B: Bounded>(value: &B) -> u8 {
    value.escapes()
}

//@ fails
#[ensures(result < 10)]
pub fn an_impl_escapes_through_a_generic_function() -> u8 {
    bounded(&200u8)
}

//@ fails
pub fn a_call_without_a_specification_cannot_panic<B: Bounded>(value: &B) -> u8 {
    value.demands_something(0)
}

#[requires(n > 0)]
pub fn decrement(n: u8) -> u8 {
    n - 1
}

//@ fails
pub fn a_function_value_loses_its_precondition() -> Option<u8> {
    Some(0).map(decrement)
}

//@ holds
pub fn a_function_value_meets_its_precondition() -> Option<u8> {
    Some(1).map(decrement)
}

#[derive(Clone, Copy)]
pub struct Plain(pub u8);

pub struct Resetting(pub u8);

impl Clone for Resetting {
    fn clone(&self) -> Self {
        Resetting(0)
    }
}

//@ holds
#[ensures(result === *value)]
pub fn a_derived_clone_is_equal(value: &Plain) -> Plain {
    value.clone()
}

//@ fails
#[ensures(result === *value)]
pub fn any_clone_is_equal(value: &Resetting) -> Resetting {
    value.clone()
}

#[extern_spec(std::process)]
#[ensures(result > 0)]
fn id() -> u32;

//@ holds
pub fn an_external_specification_is_used() -> u32 {
    std::process::id() - 1
}

//@ fails
pub fn an_external_specification_says_more() -> u32 {
    std::process::id() - 2
}

#[trusted]
#[requires(n > 0)]
#[ensures(result == n)]
pub fn echo(n: u8) -> u8 {
    unsafe { std::ptr::read(&n) }
}

//@ holds
#[ensures(result == 2)]
pub fn a_trusted_contract_is_used() -> u8 {
    echo(2)
}

//@ fails
pub fn a_trusted_precondition_is_skipped() -> u8 {
    echo(0)
}

pub trait Gauge {
    #[requires(level <= 100)]
    fn show(&self, level: u8);
}

pub struct Tolerant;
pub struct Strict;

impl Gauge for Tolerant {
    //@ holds
    #[requires(true)]
    fn show(&self, _level: u8) {}
}

impl Gauge for Strict {
    //@ holds
    fn show(&self, level: u8) {
        assert!(level <= 100);
    }
}

//@ holds
pub fn an_impl_may_drop_the_precondition() {
    Tolerant.show(101);
}

//@ fails
pub fn an_impl_without_a_precondition_has_the_traits() {
    Strict.show(101);
}
