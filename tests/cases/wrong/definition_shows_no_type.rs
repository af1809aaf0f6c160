// The definition of a generic pure function must not show that a value keeps its invariants.
use rustydl_contracts::*;

pub trait Chk {
    #[pure]
    #[ensures(result)]
    fn check(&self) -> bool;
}
#[invariant(self.0 == 1)]
pub struct Pos(u8);
impl Chk for Pos {
    fn check(&self) -> bool {
        self.0 == 1
    }
}

pub trait Two: Chk + Sized {
    #[logic]
    fn a() -> Self;
    #[logic]
    fn b() -> Self;
}
impl Two for Pos {
    #[logic]
    fn a() -> Self {
        Pos(0)
    }
    #[logic]
    fn b() -> Self {
        Pos(2)
    }
}

#[pure]
fn wrap<T>(x: T) -> Option<T> {
    let mut v = Vec::new();
    v.push(1u8);
    Some(x)
}

#[lemma]
#[requires(T::a() !== T::b() && wrap(T::a()) === Some(T::a()) && wrap(T::b()) === Some(T::b()))]
#[ensures(T::a().check() || T::b().check())]
fn one_is_valid<T: Two>() {}

//@ fails
pub fn caller() {
    ghost!(one_is_valid::<Pos>());
    panic!()
}
// run: caller()

//@ holds
#[lemma]
#[ensures(x.check())]
fn given_is_valid<T: Two>(x: &T) {
    x.check();
}
