// The place that a contract names for its result can depend on a stand-in.
use rustydl_contracts::*;

#[ensures(result === if *p === q { x } else { y })]
#[allow(unused)]
fn pick<'a>(p: &mut &'a mut u8, q: &'a mut u8, x: &'a mut u16, y: &'a mut u16) -> &'a mut u16 {
    *p = q;
    x
}

//@ fails
pub fn picks_other() {
    let (mut a, mut b, mut x, mut y) = (0, 0, 0, 0);
    let mut p = &mut a;
    *pick(&mut p, &mut b, &mut x, &mut y) = 1;
    assert!(y == 1);
}
// run: picks_other()

#[ensures(result === if first { x } else { y })]
fn choose<'a>(first: bool, x: &'a mut u16, y: &'a mut u16) -> &'a mut u16 {
    if first {
        x
    } else {
        y
    }
}

//@ holds
pub fn a_choice_by_value() {
    let (mut x, mut y) = (0, 0);
    *choose(false, &mut x, &mut y) = 1;
    assert!(y == 1);
}
