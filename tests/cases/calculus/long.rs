//! Functions long enough that the strategy names and bounds their values.

use rustydl_contracts::*;

macro_rules! for_sixty {
    ($i:ident, $step:block) => {
        for_sixty!($i, $step, 0 10 20 30 40 50)
    };
    ($i:ident, $step:block, $($tens:literal)*) => {{
        $(for_sixty!($i, $step, $tens + 0 1 2 3 4 5 6 7 8 9);)*
    }};
    ($i:ident, $step:block, $tens:literal + $($ones:literal)*) => {{
        $({
            let $i: usize = $tens + $ones;
            $step
        })*
    }};
}

//@ holds
#[ensures(result <= 60 * 255)]
pub fn adds_bytes(a: &[u8; 60]) -> u16 {
    let mut sum = 0;
    for_sixty!(i, { sum += a[i] as u16 });
    sum
}

//@ fails
#[ensures(result < 60 * 255)]
pub fn adds_bytes_below_their_most(a: &[u8; 60]) -> u16 {
    let mut sum = 0;
    for_sixty!(i, { sum += a[i] as u16 });
    sum
}

//@ holds
#[ensures(result == if x < 60 { x } else { 60 })]
pub fn counts_smaller_numbers(x: usize) -> usize {
    let mut count = 0;
    for_sixty!(i, { count += if x > i { 1 } else { 0 } });
    count
}

//@ holds
#[ensures(a[0] >= 0 && a[59] >= 0 && a[60] == old(a[60]))]
pub fn clears_negatives(a: &mut [i32; 61]) {
    for_sixty!(i, {
        if a[i] < 0 {
            a[i] = 0
        }
    });
}

//@ fails
#[ensures(a[30] == 0)]
pub fn clears_only_negatives(a: &mut [i32; 61]) {
    for_sixty!(i, {
        if a[i] < 0 {
            a[i] = 0
        }
    });
}

//@ holds
#[ensures(result >= a[0])]
pub fn a_running_maximum_only_grows(a: &[u32; 60]) -> u32 {
    let mut best = 0;
    for_sixty!(i, {
        if a[i] > best {
            best = a[i]
        }
    });
    best
}

//@ fails
#[ensures(result >= a[0])]
pub fn a_running_minimum_does_not(a: &[u32; 60]) -> u32 {
    let mut least = a[0];
    for_sixty!(i, {
        if a[i] < least {
            least = a[i]
        }
    });
    least
}
