// A formula can pass one `&mut` twice to a pure method, which promises a result.
use rustydl_contracts::*;

pub enum Empty {}
pub trait Apart: Sized {
    #[pure]
    #[requires((a,) === (b,))]
    fn apart(a: Self, b: Self) -> Empty;
}
impl Apart for &mut u8 {
    fn apart(a: Self, b: Self) -> Empty {
        panic!()
    }
}

#[ensures(false)]
pub fn generic<T: Apart>(t: &T) {
    let _s = snapshot!(T::apart(*t, *t));
}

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
