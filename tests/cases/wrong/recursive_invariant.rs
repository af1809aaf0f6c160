// A generic function promises nothing about values of `T`, inside a recursive type too.
use rustydl_contracts::*;

#[invariant(self.0 > 0)]
pub struct Positive(u8);

#[invariant(self.tag < 5)]
pub struct List<T> {
    tag: u8,
    head: T,
    next: Option<Box<List<T>>>,
}

pub trait Zero {
    const ZERO: Self;
}
impl Zero for Positive {
    const ZERO: Positive = Positive(0);
}

#[ensures(true)]
fn singleton<T: Zero>() -> List<T> {
    List { tag: 0, head: T::ZERO, next: None }
}

//@ fails
pub fn divide_by_the_head() -> u8 {
    100 / singleton::<Positive>().head.0
}
// run: divide_by_the_head()

#[ensures(result.tag == 0)]
fn retagged<T>(list: List<T>) -> List<T> {
    List { tag: 0, ..list }
}

//@ holds
pub fn its_own_invariant_is_promised(list: List<u8>) -> u8 {
    retagged(list).next.map_or(0, |next| next.tag + 250)
}

#[ensures(true)]
fn same<T>(list: List<T>) -> List<T> {
    list
}

//@ fails
#[ensures(result.head.0 > 0)]
pub fn that_of_its_parameter_is_not(list: List<Positive>) -> List<Positive> {
    let mut list = same(list);
    list.head.0 -= 1;
    list
}
