// A type parameter named `Opaque` is not what the models hide behind that name.
use rustydl_contracts::*;
pub enum Void {}
//@ fails
#[requires(forall(|_x: Opaque| false))]
pub fn empty<Opaque>(_now: std::time::Instant) {
    panic!()
}
// run: empty::<Void>(std::time::Instant::now())

//@ holds
#[requires(forall(|_x: T| false))]
pub fn impossible<T>(_value: T) {
    panic!()
}
