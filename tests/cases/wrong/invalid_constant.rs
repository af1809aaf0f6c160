// An impl relies on the invariant that its own constant breaks.
use rustydl_contracts::*;

#[invariant(self.0 > 0)]
pub struct Positive(u8);

pub trait One {
    const ONE: Self;
    #[ensures(true)]
    fn share(&self) -> u8;
}
impl One for Positive {
    const ONE: Positive = Positive(0);
    fn share(&self) -> u8 {
        100 / self.0
    }
}

//@ fails
pub fn share_of_one<T: One>() -> u8 {
    T::ONE.share()
}
