use rustydl_contracts::*;

#[logic]
#[variant(a + b)]
fn gcd(a: u32, b: u32) -> u32 {
    if a == 0 || b == 0 {
        a + b
    } else if a >= b {
        gcd(a - b, b)
    } else {
        gcd(a, b - a)
    }
}

//@ holds
#[requires(a > 0 && b > 0)]
#[ensures(result.0 == gcd(a, b) && int(result.0) * int(result.1) == int(a) * int(b))]
pub fn gcd_and_lcm(a: u32, b: u32) -> (u32, u64) {
    let (mut x, mut y, mut u, mut v) = (a, b, b as u128, 0u128);
    #[invariant(x > 0 && y > 0 && gcd(x, y) == gcd(a, b))]
    #[invariant(int(x) * int(u) + int(y) * int(v) == int(a) * int(b))]
    #[variant(x + y)]
    while x != y {
        if x > y {
            x -= y;
            v += u;
        } else {
            y -= x;
            u += v;
        }
    }
    (x, (u + v) as u64)
}

// It has `u as` in place of `(u + v) as`.
//@ fails
#[requires(a > 0 && b > 0)]
#[ensures(result.0 == gcd(a, b) && int(result.0) * int(result.1) == int(a) * int(b))]
pub fn gcd_and_lcm_wrong(a: u32, b: u32) -> (u32, u64) {
    let (mut x, mut y, mut u, mut v) = (a, b, b as u128, 0u128);
    #[invariant(x > 0 && y > 0 && gcd(x, y) == gcd(a, b))]
    #[invariant(int(x) * int(u) + int(y) * int(v) == int(a) * int(b))]
    #[variant(x + y)]
    while x != y {
        if x > y {
            x -= y;
            v += u;
        } else {
            y -= x;
            u += v;
        }
    }
    (x, u as u64)
}
