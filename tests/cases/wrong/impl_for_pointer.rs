// A crate may implement a trait of `std` for a reference to a type of its own, or for a box of it.
use std::borrow::Borrow;
use std::fmt;
pub struct Hinting(u8);
impl Iterator for Box<Hinting> {
    type Item = u8;
    fn next(&mut self) -> Option<u8> { if self.0 == 0 { self.0 = 1; Some(1) } else { None } }
    fn size_hint(&self) -> (usize, Option<usize>) { assert!(self.0 == 0); (0, None) }
}
//@ fails
pub fn boxed_hint() { let _v: Vec<u8> = Box::new(Hinting(0)).collect(); }
//@ holds
pub fn boxed_next() { assert!(Box::new(Hinting(0)).next() == Some(1)); }

pub struct W<T>(T);
pub struct Loud;
pub struct Quiet;
impl<T: Borrow<u8>> fmt::Display for W<T> { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { Ok(()) } }
impl fmt::Display for &W<Loud> { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { panic!() } }
impl fmt::Display for &W<Quiet> { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { Ok(()) } }
//@ fails
pub fn shown_loudly() { let _ = format!("{}", &W(Loud)); }
//@ holds
pub fn shown_quietly() { let _ = format!("{}", &W(Quiet)); }

impl<T: Borrow<u8>> PartialEq for W<T> { fn eq(&self, _: &Self) -> bool { true } }
impl PartialEq for &W<Loud> { fn eq(&self, _: &Self) -> bool { false } }
//@ fails
pub fn provided_method() { assert!(!(&&W(Loud) != &&W(Loud))); }
//@ holds
pub fn provided_method_follows() { assert!(&&W(Loud) != &&W(Loud)); }

impl PartialEq for &W<Quiet> where Quiet: Send { fn eq(&self, _: &Self) -> bool { false } }
//@ fails
pub fn undecided_bound() { assert!(&&W(Quiet) == &&W(Quiet)); }
