// To generic code `result` is the same inside `old`, and at a `&mut` it is not.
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

pub trait Go: Read + Sized {
    #[requires(self.read() == 0)]
    #[ensures(old(result.read()) == 0)]
    fn go(self) -> Self;
}
impl Go for &mut u8 {
    fn go(self) -> Self {
        *self = 1;
        self
    }
}

#[requires(t.read() == 0)]
#[ensures(result == 0)]
pub fn generic<T: Go>(t: T) -> u8 {
    t.go().read()
}

//@ fails
pub fn caller() {
    let mut x = 0u8;
    assert!(generic(&mut x) == 0);
}
// run: caller()

//@ holds
#[ensures(old(t.read()) == result.read())]
pub fn kept<T: Read>(t: T) -> T {
    t
}
