// A branch can jump on one path and fail on another.
use rustydl_contracts::*;
pub enum Void {}
#[logic]
fn void() -> Void {
    panic!()
}
fn h<const B: bool>(c: bool, v: &Void) -> u8 {
    if B {
        if c {
            return 1;
        }
        match *v {}
    }
    5
}
#[lemma]
#[requires(!c)]
#[ensures(h::<B>(c, &void()) == 5)]
fn m<const B: bool>(c: bool) {}
//@ fails
#[requires(!c)]
pub fn bad(c: bool) {
    ghost!(m::<true>(c));
    assert!(c);
}
// run: bad(false)

//@ holds
#[ensures(h::<false>(c, &void()) == 5)]
pub fn where_it_is_not_taken(c: bool) {}
