// That two sequences are no permutations does not show that an item keeps its invariants.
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

#[lemma]
#[requires(!Seq::singleton(T::a()).permutation_of(Seq::singleton(T::b())))]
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
#[ensures(Seq::singleton(T::a()).permutation_of(Seq::singleton(T::a())))]
fn reflexive<T: Two>() {}
