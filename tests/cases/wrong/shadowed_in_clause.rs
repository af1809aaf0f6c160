// A clause is compiled inside the body, where an item can hide another.
use rustydl_contracts::*;
pub const LIMIT: u8 = 5;
//@ fails
#[ensures(result <= LIMIT)]
pub fn bad() -> u8 {
    const LIMIT: u8 = 30;
    LIMIT
}
// run: assert!(bad() <= LIMIT)

//@ holds
#[ensures(result <= LIMIT)]
pub fn good() -> u8 {
    const LESS: u8 = 3;
    LESS
}
