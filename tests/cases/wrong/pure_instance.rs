// That a generic pure function changes nothing says nothing of a `&mut` that it consumes.
use rustydl_contracts::*;
pub trait Bump {
    #[requires(true)]
    fn bump(self);
}
impl Bump for &mut u8 {
    fn bump(self) {
        *self = 7;
    }
}
#[pure]
pub fn pf<T: Bump>(x: T, _z: &mut u8) {
    x.bump()
}
//@ fails
pub fn bad() {
    let mut a = 0u8;
    let mut z = 0;
    pf(&mut a, &mut z);
    assert!(a == 0);
}
// run: bad()

#[pure]
fn read<T>(_x: T, z: &mut u8) -> u8 {
    *z
}

//@ holds
pub fn what_it_sees_is_unchanged() {
    let mut z = 3;
    read(0u8, &mut z);
    assert!(z == 3);
}
