// A result can be borrowed from a reference that the call has redirected.
use rustydl_contracts::*;

#[ensures(result === q)]
fn redirect<'a, 'b>(p: &'a mut &'b mut u8, q: &'b mut u8) -> &'a mut u8 {
    *p = q;
    &mut **p
}

//@ fails
pub fn stale_owner() {
    let (mut x, mut y) = (0, 0);
    let mut p = &mut x;
    *redirect(&mut p, &mut y) = 5;
    *p = 7;
    assert!(y == 5);
}
// run: stale_owner()

//@ holds
pub fn the_last_write_is_known() {
    let (mut x, mut y) = (0, 0);
    let mut p = &mut x;
    *redirect(&mut p, &mut y) = 5;
    *p = 7;
    assert!(*p == 7);
}
