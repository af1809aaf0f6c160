// After the paths are joined, `r` may point into `Some`. Forgetting that place makes `e` a `Some`.
use rustydl_contracts::*;

#[ensures(true)]
fn touch(r: &mut u8) {
    *r = 1;
}

//@ fails
pub fn none_becomes_some(mut e: Option<u8>) {
    let mut spare = 0;
    let r = match &mut e {
        Some(value) => value,
        None => &mut spare,
    };
    touch(r);
    assert!(e.is_some());
}
// run: none_becomes_some(None)

//@ holds
pub fn the_variant_stays(mut e: Option<u8>) {
    let (was_some, mut spare) = (e.is_some(), 0);
    let r = match &mut e {
        Some(value) => value,
        None => &mut spare,
    };
    touch(r);
    assert!(e.is_some() == was_some && (!was_some || spare == 0));
}
