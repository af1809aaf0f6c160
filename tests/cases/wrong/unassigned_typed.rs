// Unassigned variables of one sort are equal, and the loop rule gives each its own type.

//@ fails
pub fn two_lengths() {
    let one: [u8; 1];
    let two: [u8; 2];
    loop {
        one = [0];
        two = [0, 0];
        break;
    }
    assert!(one[0] != two[1]);
}
// run: two_lengths()

//@ holds
pub fn assigned_late_on_every_path(c: bool, n: u8) -> u16 {
    let mut x: u8;
    if c {
        x = 1;
    } else {
        x = n;
    }
    let mut i = 0;
    while i < n {
        x /= 2;
        i += 1;
    }
    x as u16 + 1000
}
