// Nested temporaries of one type are different places in a specification.
use rustydl_contracts::*;
pub struct L<'a> {
    v: u8,
    next: Option<&'a mut L<'a>>,
}
fn second(l: &mut L) -> u8 {
    match &l.next {
        Some(n) => n.v,
        None => 0,
    }
}
fn two() -> u8 {
    second(&mut L { v: 1, next: Some(&mut L { v: 2, next: None }) })
}
//@ fails
#[ensures(result == two())]
pub fn bad() -> u8 {
    1
}
// run: assert!(bad() == two())

//@ holds
#[ensures(result == two())]
pub fn good() -> u8 {
    2
}
