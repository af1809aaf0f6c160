// Every instance has the variant of the generic proof.
use rustydl_contracts::*;

#[pure]
fn g(a: u32) -> u32 {
    a
}

//@ fails
#[pure]
#[requires(a > 0)]
#[ensures(false)]
pub fn f<T>(b: T, a: u32) -> u32 {
    ghost!({
        f::<u32>(0, a);
    });
    g(a)
}
// run: f((), 1)

//@ holds
#[pure]
#[ensures(result == 0)]
pub fn down<T: Copy>(b: T, a: u32) -> u32 {
    if a == 0 {
        0
    } else {
        down(b, a - 1)
    }
}

//@ holds
#[ensures(down(7u32, 2) == 0)]
pub fn at_an_integer() {}
