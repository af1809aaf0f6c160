// A `diverges` clause does not cancel `#[terminates]`.
use rustydl_contracts::*;

//@ fails
#[terminates]
#[spec(diverges(n > 0), ensures(true))]
pub fn spins(n: u8) {
    if n > 0 {
        loop {}
    }
}

//@ holds
#[terminates]
#[spec(diverges(n > 0), ensures(true))]
pub fn ends(n: u8) {}
