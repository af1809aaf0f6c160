// `fmt::Arguments` is a type of its own, with impls of its own.
use std::fmt::Arguments;
pub struct E<T>(u8, Option<T>);
impl From<E<()>> for E<Arguments<'static>> { fn from(_: E<()>) -> Self { E(2, None) } }
fn convert() -> Result<(), E<Arguments<'static>>> { Err(E::<()>(1, None))?; Ok(()) }
//@ fails
pub fn conversion_skipped() { if let Err(e) = convert() { assert!(e.0 == 1) } }
//@ holds
pub fn converted() { if let Err(e) = convert() { assert!(e.0 == 2) } }
trait Tr { const N: u8; }
impl<T> Tr for (T, ()) { const N: u8 = 1; }
impl<T: Send> Tr for (T, Arguments<'_>) { const N: u8 = 2; }
//@ fails
pub fn wrong_impl() { assert!(<(u8, Arguments) as Tr>::N == 1); }
//@ holds
pub fn right_impl() { assert!(<(u8, Arguments) as Tr>::N == 2); }
