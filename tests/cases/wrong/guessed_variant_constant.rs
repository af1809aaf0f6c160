// An instance has the guessed variant of the generic function, at its own const arguments.
use rustydl_contracts::*;
#[pure]
#[ensures(!(N == 5 && i == 4))]
pub fn f<const N: usize>(i: usize) -> u8 {
    if N > 7 {
        if i < N {
            f::<N>(i + 1)
        } else {
            0
        }
    } else if N == 5 && i == 4 {
        let _ = f::<5>(i);
        0
    } else if N == 5 && i < 3 {
        f::<N>(i + 1)
    } else {
        0
    }
}
//@ fails
pub fn bad() {
    ghost! { f::<5>(4); };
    assert!(false);
}
// run: bad()

#[pure]
#[ensures(result == 0)]
pub fn up<const N: usize>(i: usize) -> u8 {
    if i < N {
        up::<N>(i + 1)
    } else {
        0
    }
}

//@ holds
#[ensures(result == up::<5>(0))]
pub fn good() -> u8 {
    0
}
