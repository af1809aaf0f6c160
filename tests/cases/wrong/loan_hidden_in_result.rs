// A type parameter can hide a `&mut` where only the result is generic.
use rustydl_contracts::*;

pub trait Read {
    #[pure]
    fn read(&self) -> u8;
}
impl Read for &mut u8 {
    fn read(&self) -> u8 {
        **self
    }
}

pub trait Go<'a>: Read + Sized {
    #[requires(*x == 0)]
    #[ensures(old(result.read()) == 0)]
    fn go(x: &'a mut u8) -> Self;
}
impl<'a> Go<'a> for &'a mut u8 {
    fn go(x: &'a mut u8) -> Self {
        *x = 1;
        x
    }
}

#[requires(*x == 0)]
#[ensures(result == 0)]
pub fn generic<'a, T: Go<'a>>(x: &'a mut u8) -> u8 {
    T::go(x).read()
}

//@ fails
pub fn caller() {
    let mut x = 0u8;
    assert!(generic::<&mut u8>(&mut x) == 0);
}
// run: caller()

//@ holds
pub fn direct() {
    let mut x = 0u8;
    let r = &mut x;
    r.read();
}
