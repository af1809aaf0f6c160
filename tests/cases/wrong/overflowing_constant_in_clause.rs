// Generic code takes a trait's constant to be of its type.
use rustydl_contracts::*;

pub trait Z {
    const A: usize;
}
pub struct Y<const N: usize>;
impl<const N: usize> Z for Y<N> {
    const A: usize = N - 1;
}

#[lemma]
#[ensures(T::A >= 0)]
fn natural<T: Z>() {
    let _a = T::A;
}

//@ fails
#[ensures(false)]
pub fn wrong() {
    ghost!(natural::<Y<0>>());
}
// run: wrong()

//@ holds
#[requires(N > 0)]
#[ensures(result == <Y<N> as Z>::A && result == N - 1)]
pub fn where_it_does_not_overflow<const N: usize>() -> usize {
    <Y<N> as Z>::A
}

//@ fails
#[ensures(N > 0)]
pub fn at_a_parameter<const N: usize>() {
    ghost!(natural::<Y<N>>());
}
