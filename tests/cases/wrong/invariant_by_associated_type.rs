// An associated type can bring an invariant into a parameter, beside a circular one.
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
    circular: Option<Circular>,
    item: Option<T::Item>,
}
#[invariant(passes::<U>(&Node { circular: None, item: None }))]
pub struct Circular(u8);

#[pure]
#[ensures(result)]
pub fn passes<T: Has>(node: &Node<T>) -> bool {
    match &node.item {
        Some(item) => item.check(),
        None => true,
    }
}

//@ fails
pub fn caller() {
    assert!(passes::<U>(&Node { circular: None, item: Some(Pos(0)) }));
}
// run: caller()

//@ holds
pub fn valid(item: &Pos) {
    assert!(item.check());
}
