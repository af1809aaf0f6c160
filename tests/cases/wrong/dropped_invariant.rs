// The impl is excused from the invariant that calls it, and the trait's contract still promises it.
use rustydl_contracts::*;

pub trait Halve {
    #[pure]
    fn half(of: &Positive) -> Positive;
}

#[invariant(self.n > 0 && Down::half(self).n <= self.n || false)]
pub struct Positive {
    n: u8,
}

pub struct Down;
impl Halve for Down {
    fn half(of: &Positive) -> Positive {
        Positive { n: of.n / 2 }
    }
}

#[ensures(true)]
fn per_half<H: Halve>(whole: &Positive) -> u8 {
    100 / H::half(whole).n
}

//@ fails
pub fn per_half_of_one() -> u8 {
    per_half::<Down>(&Positive { n: 1 })
}
// run: per_half_of_one()

pub trait Measure {
    #[pure]
    fn size(&self) -> u8;
}

#[invariant(self.size() > 0)]
pub struct Filled(u8);

impl Measure for Filled {
    fn size(&self) -> u8 {
        self.0
    }
}

//@ holds
pub fn an_invariant_may_call_an_impl(filled: &Filled) -> u8 {
    100 / filled.0
}
