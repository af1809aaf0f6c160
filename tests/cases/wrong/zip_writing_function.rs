// A function can write through its item, and `zip` takes no extra one here.
fn mark(x: &mut u8) {
    *x = 9;
}

//@ fails
pub fn marks_one_more() {
    let mut v = [0u8, 0];
    for _ in v.iter_mut().map(mark).zip(0..1usize) {}
    assert!(v[1] == 9);
}

//@ holds
pub fn marks_each_of_as_many() {
    let mut v = [0u8, 0];
    for _ in v.iter_mut().map(mark).zip(0..2usize) {}
    assert!(v[1] == 9);
}
