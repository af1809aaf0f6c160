// rustc does not see to it that the result of a lemma is a value of its type.
use rustydl_contracts::*;

pub enum Empty {}

#[lemma]
fn conjure() -> Empty {
    let _unchecked_from_here = formula!(true);
    let x: Empty;
    x
}

//@ fails
pub fn caller() {
    ghost! { let _e = conjure(); };
    panic!()
}
// run: caller()

//@ holds
#[lemma]
fn one() -> u8 {
    let _unchecked_from_here = formula!(true);
    1
}
