// rustc skips the constant of `[C; 0]` behind an unsizing coercion too.
pub struct K<const N: usize>;
impl<const N: usize> K<N> {
    const B: Box<[u8; 1]> = {
        assert!(N > 0);
        panic!()
    };
}

//@ fails
pub fn none<const N: usize>() {
    let _a: [Box<[u8]>; 0] = [K::<N>::B; 0];
    assert!(N > 0);
}
// run: none::<0>()

//@ holds
pub fn empty<const N: usize>() {
    let a: [u8; 0] = [1; 0];
    assert!(a.len() == 0);
}
