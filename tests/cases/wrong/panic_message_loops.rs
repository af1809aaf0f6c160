// The panic hook formats the message, and never ends.
use rustydl_contracts::*;
use std::fmt;

pub struct Endless;
impl fmt::Display for Endless {
    fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result {
        loop {}
    }
}

//@ fails
#[spec(panics)]
pub fn surely_panics() {
    panic!("{}", Endless)
}

pub struct Brief;
impl fmt::Display for Brief {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("brief")
    }
}

//@ holds
#[spec(panics)]
pub fn panics_briefly(x: u8) {
    if x > 0 {
        panic!("{}", Brief)
    }
    panic!("{x} is {}", Brief)
}

fn complain() {
    panic!("it is {}", Endless)
}

//@ fails
#[spec(panics)]
pub fn panics_in_a_callee() {
    complain()
}

#[derive(PartialEq)]
pub struct Code(u8);
impl fmt::Debug for Code {
    fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result {
        loop {}
    }
}

//@ fails
#[spec(panics)]
pub fn shows_both_sides() {
    assert_eq!(Code(0), Code(1));
}

//@ fails
#[spec(panics)]
pub fn shows_the_error() {
    Err::<(), _>(Code(0)).unwrap();
}

//@ fails
#[spec(panics)]
pub fn shows_anything<T: fmt::Debug>(value: T) {
    panic!("{value:?}")
}

//@ holds
pub fn never_gets_there(x: u8) {
    assert!(x / 2 < 128, "{}", Endless);
    assert_eq!(Code(x), Code(x), "{}", Endless);
}

pub struct Tidy;
impl fmt::Debug for Tidy {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("tidy")
    }
}

//@ holds
#[spec(panics)]
pub fn shows_a_tidy_value() {
    Ok::<_, Code>(Tidy).unwrap_err();
}
