// A clause can name an instance of a constant that rustc never evaluates.
use rustydl_contracts::*;

pub struct K<const N: usize>;
impl<const N: usize> K<N> {
    const C: usize = {
        assert!(N < 5);
        N
    };
}

#[lemma]
#[ensures(K::<N>::C == N)]
fn kl<const N: usize>() {}

//@ fails
#[ensures(false)]
pub fn wrong() {
    ghost!({
        kl::<11>();
        kl::<12>();
    });
}
// run: wrong()

//@ holds
#[ensures(K::<3>::C == 3 && result == 3)]
pub fn one_that_has_a_value() -> usize {
    ghost!(kl::<3>());
    K::<3>::C
}
