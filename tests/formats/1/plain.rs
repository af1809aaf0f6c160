//! Its contracts are in `plain.specs.rs`.

pub fn clear(a: &mut [u8]) {
    let mut i = 0;
    while i < a.len() {
        a[i] = 0;
        i += 1;
    }
}

pub fn next(n: u8) -> u8 {
    n + 1
}
