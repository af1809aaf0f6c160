// A clause rewrites annotated loops also in the macro calls of nested items.
use rustydl_contracts::*;
macro_rules! pick {
    (# $($t:tt)*) => {
        u8
    };
    ($($t:tt)*) => {
        u16
    };
}
pub trait Tr {
    type A;
}
pub struct P;
#[requires(true)]
pub fn h() {
    impl Tr for P {
        type A = pick!(
            #[invariant(true)]
            loop {}
        );
    }
}
pub struct S {
    pub x: <P as Tr>::A,
}
//@ fails
pub fn f(s: S) {
    assert!(s.x as u32 <= 255);
}
// run: f(S { x: 256 })

//@ holds
pub fn wide(s: S) {
    assert!(s.x as u32 <= 65535);
}
