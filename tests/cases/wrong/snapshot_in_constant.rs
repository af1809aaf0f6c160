// Nothing verifies a constant, so a snapshot in it need not be of its type.
use rustydl_contracts::*;

pub enum Empty {}
#[logic]
fn bad() -> Empty {
    panic!()
}

pub trait Has {
    const S: Snapshot<Empty>;
}
pub struct U;
impl Has for U {
    const S: Snapshot<Empty> = snapshot!(bad());
}

#[ensures(false)]
pub fn generic<T: Has>() {
    let _s = T::S;
}

//@ fails
#[requires(x == 0)]
pub fn caller(x: u8) {
    generic::<U>();
    panic!()
}
// run: caller(0)

//@ holds
pub fn in_function() {
    let _s = snapshot!(1u8);
}
