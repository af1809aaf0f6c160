// `write!` stops when the writer fails, and a width is checked before any operand is formatted.
use std::fmt;
pub struct Endless;
impl fmt::Display for Endless { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { loop {} } }
pub struct Panics;
impl fmt::Display for Panics { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { panic!() } }
pub struct Quiet;
impl fmt::Display for Quiet { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { Ok(()) } }
//@ fails
pub fn after_write(f: &mut fmt::Formatter) { let _ = write!(f, "x{}", Endless); panic!() }
//@ fails
pub fn second_write(f: &mut fmt::Formatter) { let _ = write!(f, "x{}", Endless); let _ = write!(f, "{}", Panics); }
//@ holds
pub fn quiet_write(f: &mut fmt::Formatter) { let _ = write!(f, "x{}", Quiet); }
//@ fails
pub fn late_width() { let w = 70000usize; let _ = format!("{} {:w$}", Endless, 1); }
//@ holds
pub fn small_width() { let w = 7usize; let _ = format!("{} {:w$}", Quiet, 1); }
