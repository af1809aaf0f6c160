use rustydl_contracts::*;

//@ holds
#[requires(0 < a && a <= 1_000_000 && 0 < b && b <= 1_000_000)]
#[ensures(result.0 > 0 && int(result.0) == int(result.1) * int(a) + int(result.2) * int(b))]
pub fn extended_gcd(a: i64, b: i64) -> (i64, i64, i64) {
    let (mut r, mut s) = (a, b);
    let (mut x, mut y, mut u, mut v) = (1i64, 0i64, 0i64, 1i64);
    let mut sign = 1i64;
    #[invariant(r > 0 && s >= 0 && x >= 0 && y >= 0 && u >= 0 && v >= 0
        && (sign == 1 || sign == -1))]
    #[invariant(r == sign * (x * a - y * b) && s == sign * (v * b - u * a))]
    #[invariant(b == u * r + x * s && a == v * r + y * s)]
    #[invariant(x <= b && y <= a && r <= 1_000_000 && s <= 1_000_000)]
    #[variant(s)]
    while s != 0 {
        let q = r / s;
        (r, s) = (s, r % s);
        (x, u) = (u, x + q * u);
        (y, v) = (v, y + q * v);
        sign = -sign;
    }
    (r, sign * x, -sign * y)
}

// It has `sign * y` in place of `-sign * y`.
//@ fails
#[requires(0 < a && a <= 1_000_000 && 0 < b && b <= 1_000_000)]
#[ensures(result.0 > 0 && int(result.0) == int(result.1) * int(a) + int(result.2) * int(b))]
pub fn extended_gcd_wrong(a: i64, b: i64) -> (i64, i64, i64) {
    let (mut r, mut s) = (a, b);
    let (mut x, mut y, mut u, mut v) = (1i64, 0i64, 0i64, 1i64);
    let mut sign = 1i64;
    #[invariant(r > 0 && s >= 0 && x >= 0 && y >= 0 && u >= 0 && v >= 0
        && (sign == 1 || sign == -1))]
    #[invariant(r == sign * (x * a - y * b) && s == sign * (v * b - u * a))]
    #[invariant(b == u * r + x * s && a == v * r + y * s)]
    #[invariant(x <= b && y <= a && r <= 1_000_000 && s <= 1_000_000)]
    #[variant(s)]
    while s != 0 {
        let q = r / s;
        (r, s) = (s, r % s);
        (x, u) = (u, x + q * u);
        (y, v) = (v, y + q * v);
        sign = -sign;
    }
    (r, sign * x, sign * y)
}
