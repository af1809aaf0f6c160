// Generic code may use a constant of a type parameter where every impl keeps its invariants.
use rustydl_contracts::*;

#[invariant(self.0 > 0)]
pub struct Positive(u8);

pub trait One {
    const ONE: Self;
    #[ensures(true)]
    fn share(&self) -> u8;
}
impl One for Positive {
    const ONE: Positive = Positive(1);
    fn share(&self) -> u8 {
        100 / self.0
    }
}

//@ holds
pub fn share_of_one<T: One>() -> u8 {
    T::ONE.share()
}
