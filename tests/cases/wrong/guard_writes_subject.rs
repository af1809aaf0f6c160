// A guard can write what a later arm binds.
use rustydl_contracts::*;
fn nine() -> u8 {
    let mut t = 0;
    match t {
        _ if {
            t = 9;
            false
        } =>
        {
            1
        }
        b => b,
    }
}
//@ fails
#[ensures(result == nine())]
pub fn bad() -> u8 {
    0
}
// run: assert!(bad() == nine())

fn plain() -> u8 {
    let t = 9;
    match t {
        _ if t == 0 => 1,
        b => b,
    }
}

//@ holds
#[ensures(result == plain())]
pub fn good() -> u8 {
    9
}
