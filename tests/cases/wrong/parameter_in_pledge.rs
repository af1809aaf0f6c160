// In a pledge too, a parameter is its value at the entry.
use rustydl_contracts::*;

#[invariant(self.low <= self.high)]
pub struct Interval {
    low: u8,
    high: u8,
}

pub trait Parts {
    #[ensures(true)]
    fn part<'a>(a: &'a mut Self, b: &'a mut Self) -> &'a mut u8;
    #[ensures(true)]
    fn width(&self) -> u8;
}

impl Parts for Interval {
    #[allow(unused_assignments)]
    fn part<'a>(mut a: &'a mut Self, b: &'a mut Self) -> &'a mut u8 {
        let low = &mut a.low;
        a = b;
        low
    }
    fn width(&self) -> u8 {
        self.high - self.low
    }
}

#[ensures(true)]
fn spoil<T: Parts>(a: &mut T, b: &mut T) -> u8 {
    *T::part(a, b) = 200;
    a.width()
}

//@ fails
pub fn by_invariant() -> u8 {
    spoil(&mut Interval { low: 0, high: 1 }, &mut Interval { low: 0, high: 1 })
}

//@ fails
#[after_expiry(n == 5)]
#[allow(unused)]
pub fn pledge(a: &mut u8, mut n: u8) -> &mut u8 {
    n = 5;
    a
}
// run: by_invariant()

//@ holds
#[requires(n == 4)]
#[after_expiry(n == 4)]
#[allow(unused)]
pub fn pledge_about_the_entry(a: &mut u8, mut n: u8) -> &mut u8 {
    n = 5;
    a
}
