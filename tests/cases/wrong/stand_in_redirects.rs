// A write of a `&mut` through a stand-in does not reach the real reference.
use rustydl_contracts::*;

#[ensures(true)]
fn same<'a, 'b>(p: &'a mut &'b mut u8) -> &'a mut &'b mut u8 {
    p
}

//@ fails
pub fn write_goes_to_the_old_target() {
    let (mut x, mut y) = (0u8, 0u8);
    let mut p = &mut x;
    *same(&mut p) = &mut y;
    *p = 5;
    assert!(y == 0);
}
// run: write_goes_to_the_old_target()

#[ensures(result === p && *p === old(*p) && **p == old(**p))]
fn named<'a, 'b>(p: &'a mut &'b mut u8) -> &'a mut &'b mut u8 {
    p
}

//@ holds
pub fn a_named_place_is_redirected() {
    let (mut x, mut y) = (0u8, 0u8);
    let mut p = &mut x;
    *named(&mut p) = &mut y;
    *p = 5;
    assert!(y == 5);
}
