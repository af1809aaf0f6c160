use rustydl_contracts::*;

//@ holds
#[ensures(forall(|k: u32| k < 8 ==> (result >> k) & 1 == (x >> (7 - k)) & 1))]
pub fn reverse(x: u8) -> u8 {
    let mut r = 0u8;
    #[invariant(forall(|k: u32| k < 8 ==>
        (r >> k) & 1 == if k < i { (x >> (7 - k)) & 1 } else { 0 }))]
    for i in 0..8u32 {
        r |= ((x >> (7 - i)) & 1) << i;
    }
    r
}

//@ holds
#[requires(k < 32)]
#[ensures(forall(|j: u32| j < 32 ==> (result & 1 << j != 0) == (j != k && x & 1 << j != 0)))]
pub fn clear(x: u32, k: u32) -> u32 {
    x & !(1 << k)
}

// It has `x ^ 1 << k` in place of `x & !(1 << k)`.
//@ fails
#[requires(k < 32)]
#[ensures(forall(|j: u32| j < 32 ==> (result & 1 << j != 0) == (j != k && x & 1 << j != 0)))]
pub fn clear_wrong(x: u32, k: u32) -> u32 {
    x ^ 1 << k
}
