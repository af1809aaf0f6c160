// The body only assigns `r`, so its first target is not forgotten, though `r` may still point there.

//@ fails
pub fn no_round_at_all(n: u8) {
    let (mut x, mut y) = (0u8, 0u8);
    let mut r = &mut x;
    let mut i = 0;
    while i < n {
        r = &mut y;
        i += 1;
    }
    *r = 5;
    assert!(x == 0);
}
// run: no_round_at_all(0)

//@ holds
pub fn what_it_never_points_to_stays(n: u8) {
    let (mut x, mut y, z) = (0u8, 0u8, 0u8);
    let mut r = &mut x;
    let mut i = 0;
    while i < n {
        r = &mut y;
        i += 1;
    }
    *r = 5;
    assert!(*r == 5 && z == 0);
}

//@ fails
pub fn a_dead_reference_forces_no_variant(n: u8) {
    let (mut slot, mut spare) = (Some(1u8), 0u8);
    let mut r = match &mut slot {
        Some(value) => value,
        None => return,
    };
    *r = 2;
    slot = None;
    let mut i = 0;
    while i < n {
        r = &mut spare;
        *r = 3;
        i += 1;
    }
    assert!(slot.is_some());
}
