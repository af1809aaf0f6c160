// rustc does not instantiate a call that no value reaches.
pub fn g<const N: usize>() {
    const { assert!(N > 0) }
}
//@ fails
#[allow(unreachable_patterns)]
pub fn bad<const N: usize>(x: u8) {
    match x {
        _ => {}
        _ => g::<N>(),
    }
    assert!(N > 0);
}
//@ fails
#[allow(irrefutable_let_patterns)]
pub fn bad2<const N: usize>(x: u8) {
    let _y = x else {
        g::<N>();
        return;
    };
    assert!(N > 0);
}
//@ fails
#[allow(irrefutable_let_patterns)]
pub fn bad3<const N: usize>(x: u8) {
    while let _ = x {
        assert!(N > 0);
        return;
    }
    g::<N>();
}
// run: bad::<0>(0)

//@ holds
pub fn good<const N: usize>() {
    assert!(N > 0);
    g::<N>();
}
