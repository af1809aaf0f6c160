// `any` and `all` advance their iterator, in a clause too.
use rustydl_contracts::*;

#[pure]
pub fn twice(v: &[u8]) -> bool {
    let mut items = v.iter();
    items.any(|x| *x == 1) && items.any(|x| *x == 1)
}

//@ fails
#[requires(v.len() == 1 && v[0] == 1)]
#[ensures(twice(v))]
pub fn claims(v: &[u8]) {}

//@ fails
#[ensures({ let mut r = 0..3u8; r.any(|x| x == 1); r.start == 0 })]
pub fn in_a_clause() {}
// run: { claims(&[1]); assert!(twice(&[1])) }

#[pure]
fn once(v: &[u8]) -> bool {
    v.iter().any(|x| *x == 1)
}

//@ holds
#[requires(v.len() == 1 && v[0] == 1)]
#[ensures(once(v) && v.iter().all(|x| *x > 0))]
pub fn used_once(v: &[u8]) {}
