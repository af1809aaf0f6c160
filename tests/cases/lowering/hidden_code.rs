//! Code that runs where no call is written. No case that fails may be proved.

use std::cell::Cell;
use std::fmt;

struct Fuse(u8);

impl Drop for Fuse {
    fn drop(&mut self) {
        assert!(self.0 != 13);
    }
}

struct Mixed {
    plain: u8,
    ratio: f32,
}

struct Touchy(u8);

impl fmt::Display for Touchy {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        assert!(self.0 != 13);
        Ok(())
    }
}

struct Failing;

impl fmt::Display for Failing {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Err(fmt::Error)
    }
}

#[derive(Debug)]
struct Plain(u8);

trait Counter {
    fn read(&self) -> u8;
}

impl Counter for Cell<u8> {
    fn read(&self) -> u8 {
        self.replace(self.get().wrapping_add(1))
    }
}

fn reads_agree(counter: &impl Counter) -> bool {
    counter.read() == counter.read()
}

fn discard<T>(_: T) {}

//@ fails
pub fn overwriting_runs_no_drop(a: u8) {
    let mut slot = Some(Fuse(a));
    slot = None;
    std::mem::forget(slot);
}

//@ fails
pub fn generic_function_runs_no_drop(a: u8) {
    discard(Fuse(a));
}

//@ fails
pub fn closure_runs_no_drop(a: u8) {
    let boxed = Box::new((Fuse(a), 0));
    let _keep = move || discard(&boxed);
}

//@ fails
pub fn two_calls_of_a_shared_method_agree() {
    assert!(reads_agree(&Cell::new(0)));
}

//@ fails
pub fn float_in_a_field_equals_itself(a: u8) {
    let mixed = Mixed { plain: a, ratio: f32::NAN };
    assert!(mixed.ratio == mixed.ratio || mixed.plain != a);
}

//@ holds
pub fn derived_formatting_does_not_panic(a: u8) {
    print!("{:.0}", if format!("{:?} {a:#x}", Plain(a)).is_empty() { "" } else { "-" });
}

//@ holds
pub fn hand_written_formatting_that_does_not_panic(a: u8) {
    print!("{}", Touchy(a / 32));
}

//@ fails
pub fn formatting_runs_no_code(a: u8) {
    print!("{}", &Touchy(a));
}

//@ fails
pub fn formatting_may_fail() {
    let _text = format!("{}", Failing);
}

//@ holds
pub fn computed_width_within_its_limit(a: u8) {
    let _text = format!("{:width$}", 1, width = a as usize * 257);
}

//@ fails
pub fn computed_width_has_no_limit(a: u8) {
    let _text = format!("{:width$}", 1, width = a as usize * 258);
}

pub struct Reused(u8);

impl Clone for Reused {
    fn clone(&self) -> Reused {
        Reused(self.0)
    }

    fn clone_from(&mut self, _: &Reused) {}
}

//@ fails
pub fn a_container_ignores_clone_from() {
    let mut target = Some(Reused(0));
    target.clone_from(&Some(Reused(1)));
    assert!(target.unwrap().0 == 1);
}

//@ holds
pub fn clone_from_copies_plain_contents(a: u8) {
    let mut target = Some(0);
    target.clone_from(&Some(a));
    assert!(target == Some(a));
}

/// Its `size_hint` overflows if it starts beyond its end.
pub struct Stride(u8, u8);

impl Iterator for Stride {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        (self.0 < self.1).then(|| {
            self.0 = self.0.saturating_add(2);
            self.0
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some((self.1 - self.0) as usize))
    }
}

//@ fails
pub fn collecting_asks_for_no_size() -> Vec<u8> {
    Stride(0, 1).collect()
}

//@ holds
pub fn collecting_accepts_a_sound_size() {
    assert!(Stride(0, 2).collect::<Vec<u8>>().len() == 1);
}
