// An element is read after its index has been evaluated.
use rustydl_contracts::*;
fn ix() -> u8 {
    let mut a = [1u8, 2];
    a[{
        a[0] = 5;
        0
    }]
}
//@ fails
#[ensures(ix() == 1)]
pub fn bad() {}
// run: assert!(ix() == 1)

fn plain() -> u8 {
    let mut a = [1u8, 2];
    a[0] = 5;
    a[0]
}
//@ holds
#[ensures(plain() == 5)]
pub fn good() {}
