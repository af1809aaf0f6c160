// rustc drops the code after a variable of type `!`, and the constants in it.
pub struct K<const N: usize>;
impl<const N: usize> K<N> {
    const C: u8 = {
        assert!(N > 0);
        1
    };
}

//@ fails
pub fn dead<const N: usize>() {
    assert!(N > 0);
    match None::<u8>.map(|_| -> ! { loop {} }) {
        Some(never) => {
            let _x: u8 = never;
            K::<N>::C
        }
        None => 0,
    };
}
// run: dead::<0>()

//@ holds
pub fn live<const N: usize>() {
    assert!(N > 0);
    let _x = K::<N>::C;
}
