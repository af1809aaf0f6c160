// A logic function without a result is run at an instance with a `&mut` too.
use rustydl_contracts::*;

pub trait Apart: Sized {
    #[terminates]
    #[requires((a,) === (b,))]
    #[ensures(false)]
    fn apart(a: Self, b: Self);
}
impl Apart for &mut u8 {
    fn apart(a: Self, b: Self) {
        panic!()
    }
}

#[logic]
#[ensures(false)]
pub fn generic<T: Apart>(t: T) {
    ghost! { T::apart(t, t) }
}

#[lemma]
#[ensures(false)]
pub fn absurd() {
    let mut x = 0u8;
    generic(&mut x);
}

//@ fails
pub fn caller() {
    ghost!(absurd());
    panic!()
}
// run: caller()

//@ holds
pub fn other(x: &mut u8) {
    *x = 1;
}
