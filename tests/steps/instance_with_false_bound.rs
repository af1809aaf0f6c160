// `never` makes `general<u8>` under a false bound, and the saved proof of `zero` uses that instance.
use rustydl_contracts::*;
pub trait Tr<'a> { #[pure] #[ensures(false)] fn absurd() -> u8; }
pub trait Sub<'a, T>: Tr<'a> {}
#[lemma] #[ensures(false)]
pub fn direct<'a, T: Tr<'a>>() { T::absurd(); }
#[lemma] #[ensures(false)]
pub fn general<'a, T: Tr<'a>>() {}
#[lemma] #[ensures(false)]
pub fn never<'a, T>() where u8: Sub<'a, T> { general::<'a, u8>() }
//@ fails
#[ensures(result == 1)]
pub fn zero() -> u8 { 0 }
// run: zero()
