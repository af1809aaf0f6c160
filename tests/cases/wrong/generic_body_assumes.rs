// A contract rests on what the generic body assumes, whatever its instance does.
use rustydl_contracts::*;

pub struct K<const N: usize>;
impl<const N: usize> K<N> { const M: usize = N - 1; }

#[ensures(N > 0)]
pub fn positive<const N: usize>() { let _x = K::<N>::M; }

#[lemma]
#[ensures(false)]
fn absurd() { positive::<0>() }

//@ fails
#[ensures(false)]
pub fn wrong() { ghost!(absurd()); }
// run: wrong()

//@ holds
pub fn where_it_runs<const N: usize>() {
    positive::<N>();
    assert!(N > 0);
}
