//! What a caller may learn from a contract about a `&mut` whose place the contract does not name.
use rustydl_contracts::*;

//@ holds
#[ensures(result === a || result === b)]
fn either<'a>(first: bool, a: &'a mut u8, b: &'a mut u8) -> &'a mut u8 {
    if first { a } else { b }
}

//@ fails
pub fn a_stand_in_is_not_compared_with_real_places(first: bool) {
    let (mut x, mut y) = (0, 0);
    either(first, &mut x, &mut y);
    assert!(false);
}

//@ holds
#[ensures(a === old(a) && *result == old(*b))]
fn second<'a>(a: &'a mut u8, b: &'a mut u8) -> &'a mut u8 {
    b
}

//@ holds
pub fn its_contents_are_known() {
    let (mut x, mut y) = (1, 2);
    assert!(*second(&mut x, &mut y) == 2);
}

//@ fails
pub fn an_equation_without_the_result_does_not_name_it() {
    let (mut x, mut y) = (1, 2);
    *second(&mut x, &mut y) = 7;
    assert!(x == 7);
}

//@ holds
#[requires(i < 2)]
pub fn a_reference_is_followed_through_an_array(i: usize) {
    let (mut x, mut y, mut z) = (0u8, 0u8, 0u8);
    let mut both = [&mut x, &mut y];
    both[i] = &mut z;
    *both[0] = 1;
    assert!(if i == 0 { z == 1 && x == 0 } else { x == 1 && z == 0 });
}
