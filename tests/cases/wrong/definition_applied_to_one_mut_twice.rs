// A formula can pass one `&mut` twice, where the proof of an impl takes them to differ.
use rustydl_contracts::*;

pub trait Apart: Sized {
    #[logic]
    #[ensures(result)]
    fn apart(a: Self, b: Self) -> bool;
}
impl Apart for &mut u8 {
    #[logic]
    fn apart(a: Self, b: Self) -> bool {
        formula!((a,) !== (b,))
    }
}

#[ensures(T::apart(*t, *t))]
pub fn generic<T: Apart>(t: &T) {}

//@ fails
pub fn caller() {
    let mut x = 0u8;
    generic(&&mut x);
    panic!()
}
// run: caller()

//@ holds
pub fn other(x: &mut u8) {
    *x = 1;
}
