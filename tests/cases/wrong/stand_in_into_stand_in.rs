// A reference of unknown place can point into what another such reference lends.
use rustydl_contracts::*;

#[ensures(**p == 1)]
fn redirect<'a, 'b>(p: &'a mut &'b mut u8, q: &'b mut u8) -> &'a mut u8 {
    *p = q;
    **p = 1;
    &mut **p
}

//@ fails
pub fn by_call() {
    let (mut x, mut y) = (0, 0);
    let mut p = &mut x;
    let r = redirect(&mut p, &mut y);
    *r = 5;
    assert!(*p == 1);
}

//@ fails
#[verified]
pub fn by_loop(n: u8) {
    let (mut x, mut y, mut z) = (1u8, 1u8, 1u8);
    let (mut p, mut r, mut i) = (&mut x, &mut z, 0);
    #[invariant(*p == 1)]
    while i < n {
        y = 1;
        p = &mut y;
        r = &mut *p;
        i += 1;
    }
    *r = 5;
    assert!(*p == 1);
}
// run: by_call(); by_loop(1)

//@ holds
pub fn the_result_itself_is_known() {
    let (mut x, mut y) = (0, 0);
    let mut p = &mut x;
    let r = redirect(&mut p, &mut y);
    *r = 5;
    assert!(*r == 5);
}
