// An impl for a pointer can fit one instance of a generic type that is formatted.
use std::fmt::{Display, Formatter, Result};
pub trait Marker {}
pub struct K;
pub struct W<T>(pub T);
impl<T: Marker> Display for W<T> {
    fn fmt(&self, _: &mut Formatter) -> Result {
        Ok(())
    }
}
impl Display for &W<K> {
    fn fmt(&self, _: &mut Formatter) -> Result {
        panic!()
    }
}
//@ fails
pub fn g<'a, T>(w: &'a W<T>)
where
    &'a W<T>: Display,
{
    println!("{}", w)
}
// run: g(&W(K))

//@ holds
pub fn number(n: &u8) {
    println!("{}", n)
}
