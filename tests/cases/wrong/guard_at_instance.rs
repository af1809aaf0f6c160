// An instance of a definition is shown to end only for values of its types.
use rustydl_contracts::*;
pub trait Tr: Sized {
    #[logic]
    fn g(&self) -> bool;
    #[logic]
    fn up(&self) -> Self;
}
#[logic]
#[variant(int(n) + 1)]
fn f<T: Tr>(n: u32, x: T) -> bool {
    if n > 0 {
        f(n - 1, x)
    } else {
        !x.g()
    }
}
impl Tr for u8 {
    #[logic]
    #[variant(int(0))]
    fn g(&self) -> bool {
        if *self > 255 {
            f::<u8>(0, *self)
        } else {
            false
        }
    }
    #[logic]
    fn up(&self) -> u8 {
        *self + 1
    }
}
#[lemma]
#[ensures(f(0, x.up()) == !x.up().g())]
fn l<T: Tr>(x: &T) {}
//@ fails
#[requires(x == 255)]
pub fn bad(x: u8) {
    ghost!(l(&x));
    proof_assert!(x.up().g() == f(0, x.up()));
    assert!(x != 255);
}
// run: bad(255)

#[logic]
#[variant(n)]
fn same<T>(n: u32, x: T) -> T {
    if n > 0 {
        same(n - 1, x)
    } else {
        x
    }
}

//@ holds
#[lemma]
#[ensures(same(0, x) === x)]
fn at_a_value_of_its_type<T>(x: T) {}
