// A field of an associated type can bring an invariant under a quantifier.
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

pub trait Has {
    type Item: Chk;
}
pub struct U;
impl Has for U {
    type Item = Pos;
}
pub struct Node<T: Has> {
    item: T::Item,
}

#[logic]
fn ok<T: Has>(n: Node<T>) -> bool {
    n.item.check()
}

#[lemma]
#[ensures(forall(|n: Node<T>| ok(n)))]
fn all<T: Has>() {}

//@ fails
#[requires(x == 0)]
pub fn caller(x: u8) {
    ghost!(all::<U>());
    proof_assert!(ok(Node::<U> { item: Pos(x) }));
    panic!()
}
// run: caller(0)

//@ holds
pub fn valid() {
    proof_assert!(ok(Node::<U> { item: Pos(1) }));
}
