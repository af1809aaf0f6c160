// An arm that no value reaches is no failing check.
use rustydl_contracts::*;
pub struct S<'a> {
    pub r: &'a mut u8,
}
fn g(s: &S, b: bool, c: bool) -> u8 {
    match (b, c) {
        (true, false) => *s.r,
        (false, false) => *s.r,
        (_, true) => *s.r,
    }
}
//@ fails
#[requires(g(s, b, false) == 1)]
#[ensures(g(s, b, false) == 1)]
pub fn stays(s: &mut S, b: bool) {
    *s.r = 0;
}
#[ensures(g(s, b, C) == result)]
pub fn get<const C: bool>(s: &S, b: bool) -> u8 {
    *s.r
}
//@ fails
pub fn bad(b: bool) {
    let mut x = 1;
    let s = S { r: &mut x };
    let p = get::<false>(&s, b);
    *s.r = 2;
    let q = get::<false>(&s, b);
    assert!(p == q);
}
// run: bad(true)

//@ holds
#[requires(g(s, b, false) == 1)]
#[ensures(g(s, b, false) == 0)]
pub fn changes(s: &mut S, b: bool) {
    *s.r = 0;
}

//@ holds
#[pure]
#[spec(ensures(result == 1))]
pub fn a_pure_function_can_have_a_case() -> u8 {
    1
}
