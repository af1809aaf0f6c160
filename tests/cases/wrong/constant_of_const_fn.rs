// Where rustc runs a `const fn`, it checks only the callees that it gets to.
pub const fn g<const N: usize>() -> u8 {
    const { assert!(N > 0) };
    1
}
pub const fn f<const N: usize>() -> u8 {
    if N > 0 {
        g::<N>()
    } else {
        0
    }
}
pub struct K<const N: usize>;
impl<const N: usize> K<N> {
    const Y: u8 = f::<N>();
}
//@ fails
pub fn bad<const N: usize>() {
    assert!(K::<N>::Y == 1);
}
// run: bad::<0>()

//@ holds
pub fn good<const N: usize>() {
    assert!(K::<N>::Y <= 1);
}
