use rustydl_contracts::*;

//@ holds
#[requires(0 < m && m < 1 << 62 && a < m)]
#[ensures(int(result) == int(a) * int(b) % int(m))]
pub fn product(a: u64, b: u64, m: u64) -> u64 {
    let (mut r, mut x, mut y) = (0, a, b);
    #[invariant(r < m && x < m && (int(r) + int(x) * int(y)) % int(m) == int(a) * int(b) % int(m))]
    #[variant(y)]
    while y > 0 {
        if y % 2 == 1 {
            r = (r + x) % m;
        }
        x = 2 * x % m;
        y /= 2;
    }
    r
}

// It has `y % 2 == 0` in place of `y % 2 == 1`.
//@ fails
#[requires(0 < m && m < 1 << 62 && a < m)]
#[ensures(int(result) == int(a) * int(b) % int(m))]
pub fn product_wrong(a: u64, b: u64, m: u64) -> u64 {
    let (mut r, mut x, mut y) = (0, a, b);
    #[invariant(r < m && x < m && (int(r) + int(x) * int(y)) % int(m) == int(a) * int(b) % int(m))]
    #[variant(y)]
    while y > 0 {
        if y % 2 == 0 {
            r = (r + x) % m;
        }
        x = 2 * x % m;
        y /= 2;
    }
    r
}
