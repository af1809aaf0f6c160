// The crate of the `.key` cases about the message of a panic.
use std::fmt::{Display, Formatter, Result};

pub struct Endless;

impl Display for Endless {
    fn fmt(&self, _: &mut Formatter<'_>) -> Result {
        loop {}
    }
}

pub struct Brief;

impl Display for Brief {
    fn fmt(&self, _: &mut Formatter<'_>) -> Result {
        Ok(())
    }
}
