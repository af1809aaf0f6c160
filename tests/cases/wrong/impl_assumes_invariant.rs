// The impl assumes an invariant that the generic caller never shows.
use rustydl_contracts::*;

#[invariant(self.low <= self.high)]
pub struct Interval {
    low: u8,
    high: u8,
}

pub trait Span {
    #[ensures(true)]
    fn start(&mut self) -> &mut u8;
    #[ensures(true)]
    fn width(&self) -> u8;
}

impl Span for Interval {
    fn start(&mut self) -> &mut u8 {
        &mut self.low
    }
    fn width(&self) -> u8 {
        self.high - self.low
    }
}

#[ensures(true)]
fn moved_width<T: Span>(span: &mut T) -> u8 {
    *span.start() = 200;
    span.width()
}

//@ fails
pub fn move_past_the_end() -> u8 {
    moved_width(&mut Interval { low: 0, high: 1 })
}
// run: move_past_the_end()

#[invariant(self.low <= self.high)]
pub struct Named {
    low: u8,
    high: u8,
    name: u8,
}

pub trait Label {
    #[ensures(true)]
    fn name(&mut self) -> &mut u8;
    #[ensures(result > 0)]
    #[pure]
    fn count(&self) -> u16;
}

impl Label for Named {
    fn name(&mut self) -> &mut u8 {
        &mut self.name
    }
    fn count(&self) -> u16 {
        (self.high - self.low) as u16 + 1
    }
}

#[ensures(true)]
fn renamed_count<T: Label>(span: &mut T) -> u16 {
    *span.name() = 200;
    span.count()
}

//@ holds
pub fn a_field_outside_the_invariant_can_be_lent() -> u16 {
    renamed_count(&mut Named { low: 0, high: 1, name: 0 })
}

#[ensures(forall(|any: T| any.count() > 0))]
fn all_count<T: Label>() {}

//@ fails
pub fn a_quantifier_meets_values_that_break_the_invariant() {
    all_count::<Named>();
    proof_assert!((Named { low: 9, high: 0, name: 0 }).count() > 0);
    panic!();
}

#[logic]
#[ensures(result > 0)]
fn counted<T: Label>(span: &T) -> u16 {
    span.count()
}

//@ fails
pub fn so_does_a_definition() {
    proof_assert!(counted(&Named { low: 9, high: 0, name: 0 }) > 0);
    panic!();
}
