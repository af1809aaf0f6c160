// A guard tries the alternatives of several `|` patterns in an order that need not be that of the fields.
pub struct S { a: (u8, u8), b: (u8, u8) }
//@ fails
pub fn written_order() {
    let s = S { a: (1, 2), b: (10, 20) };
    let r = match s { S { b: (x, _) | (_, x), a: (y, _) | (_, y) } if x + y != 11 => x + y, _ => 0 };
    assert!(r == 21);
}
//@ fails
pub fn suffix() {
    let s = [(1u8, 2u8), (10, 20)];
    let r = match &s[..] { [.., (x, _) | (_, x), (y, _) | (_, y)] if *x + *y != 11 => *x + *y, _ => 0 };
    assert!(r == 21);
}
//@ fails
pub fn below_a_test() {
    let s = (Some(((1u8, 2u8), 0u8)), (10u8, 20u8));
    let r = match s { (Some(((x, _) | (_, x), _)), (y, _) | (_, y)) if x + y != 11 => x + y, _ => 0 };
    assert!(r == 21);
}
//@ holds
pub fn in_one_tuple() {
    let s = ((1u8, 2u8), (10u8, 20u8));
    let r = match s { ((x, _) | (_, x), (y, _) | (_, y)) if x + y != 11 => x + y, _ => 0 };
    assert!(r == 21);
}
//@ holds
pub fn one_that_binds() {
    let s = S { a: (1, 2), b: (10, 20) };
    let r = match s { S { b: (x, _) | (_, x), a: (1, _) | (_, 1) } if x != 10 => x, _ => 0 };
    assert!(r == 20);
}
