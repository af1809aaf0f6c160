// A borrow made before `body_invariant!` points to the variable that is read after it.
use rustydl_contracts::*;

//@ fails
#[verified]
pub fn write_is_lost_from_the_second_round() {
    let mut i = 0u8;
    loop {
        let mut a = 0u8;
        let r = &mut a;
        body_invariant!(i < 3);
        *r = i;
        assert!(a == 0);
        if i == 2 {
            break;
        }
        i += 1;
    }
}

//@ holds
#[verified]
pub fn write_is_seen_in_every_round() {
    let mut i = 0u8;
    loop {
        let mut a = 0u8;
        let r = &mut a;
        body_invariant!(i < 3);
        *r = i;
        assert!(a == i);
        if i == 2 {
            break;
        }
        i += 1;
    }
}

//@ fails
#[verified]
pub fn write_through_a_pattern_is_lost() {
    let mut i = 0u8;
    while i < 3 {
        let mut pair = (0u8, 0u8);
        let (ref mut first, _) = pair;
        body_invariant!(i < 3);
        *first = i;
        assert!(pair.0 == 0);
        i += 1;
    }
}
