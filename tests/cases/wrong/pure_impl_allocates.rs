// Generic ghost code applies a pure method, even if an impl is for a type that holds a `&mut`.
use rustydl_contracts::*;
pub trait P {
    #[pure]
    #[requires(n <= 1usize << 62)]
    #[ensures(n < 1usize << 60)]
    fn p(&self, n: usize) -> bool;
}
impl P for &mut u8 {
    fn p(&self, n: usize) -> bool {
        let v = vec![0u8; n];
        v.len() == n
    }
}
//@ fails
#[requires(true)]
pub fn g<T: P>(_t: T) {
    ghost! { _t.p(1 << 61); };
    assert!(false);
}
// run: g(&mut 0u8)

pub trait Q {
    #[pure]
    #[ensures(result == (n > 0))]
    fn q(&self, n: usize) -> bool;
}
impl Q for &mut u8 {
    //@ holds
    fn q(&self, n: usize) -> bool {
        n != 0
    }
}
