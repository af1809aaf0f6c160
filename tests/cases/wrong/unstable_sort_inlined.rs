// The body of the model of a sort is stable, and `std` promises only its contract.

//@ fails
pub fn unstable() {
    let mut a: [(u8, u8); 33] = [
        (1, 0),
        (0, 1),
        (1, 2),
        (1, 3),
        (1, 4),
        (1, 5),
        (1, 6),
        (1, 7),
        (1, 8),
        (1, 9),
        (1, 10),
        (1, 11),
        (1, 12),
        (1, 13),
        (1, 14),
        (1, 15),
        (1, 16),
        (1, 17),
        (1, 18),
        (1, 19),
        (1, 20),
        (1, 21),
        (1, 22),
        (1, 23),
        (1, 24),
        (1, 25),
        (1, 26),
        (1, 27),
        (1, 28),
        (1, 29),
        (1, 30),
        (1, 31),
        (1, 32),
    ];
    a.sort_unstable_by_key(|pair| pair.0);
    assert!(a[1].1 == 0 && a[2].1 == 2 && a[16].1 == 16 && a[32].1 == 32);
}
// run: unstable()

//@ holds
pub fn ordered(mut a: [(u8, u8); 2]) {
    a.sort_unstable_by_key(|pair| pair.0);
    assert!(a[0].0 <= a[1].0);
}
