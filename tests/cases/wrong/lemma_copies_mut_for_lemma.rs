// A generic lemma can copy a value, and at an instance that is one `&mut` twice.
use rustydl_contracts::*;

pub trait Apart: Sized {
    #[lemma]
    #[requires((*a,) === (*b,))]
    #[ensures(false)]
    fn apart(a: &mut Self, b: &mut Self);
}
impl Apart for &mut u8 {
    #[lemma]
    fn apart(a: &mut Self, b: &mut Self) {
        panic!()
    }
}

#[lemma]
#[ensures(false)]
pub fn generic<T: Apart>(mut t: T) {
    T::apart(&mut snap(&t), &mut t);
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
