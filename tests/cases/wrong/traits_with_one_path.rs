// A trait in `mod f` and one in `fn f` have the same path.
use rustydl_contracts::*;
pub trait Val {
    const V: u32;
}
impl Val for u8 {
    const V: u32 = 1;
}
impl Val for u16 {
    const V: u32 = 2;
}
pub mod f {
    pub trait Q {
        type X: crate::Val;
    }
}

//@ fails
pub fn f() {
    pub trait Q {
        type X: Val;
    }
    impl Q for () {
        type X = u8;
    }
    impl f::Q for () {
        type X = u16;
    }
    #[ensures(result)]
    pub fn g<T: Q + f::Q>() -> bool {
        <<T as Q>::X as Val>::V == <<T as f::Q>::X as Val>::V
    }
    assert!(g::<()>())
}
// run: f()

//@ holds
pub fn same<T: f::Q>() {
    assert!(<<T as f::Q>::X as Val>::V == <<T as f::Q>::X as Val>::V)
}
