use rustydl_contracts::*;

#[logic]
#[variant(e)]
fn power(b: Int, e: u64) -> Int {
    if e == 0 {
        int(1)
    } else {
        b * power(b, e - 1)
    }
}

//@ holds
#[requires(1 < m && m <= 0xffff_ffff)]
#[ensures(result < m)]
pub fn square_and_multiply(base: u64, mut e: u64, m: u64) -> u64 {
    let (mut r, mut b) = (1, base % m);
    #[invariant(r < m && b < m)]
    #[variant(e)]
    while e > 0 {
        if e & 1 == 1 {
            r = r * b % m;
        }
        b = b * b % m;
        e >>= 1;
    }
    r
}

//@ holds
#[requires(1 < m && m <= 0xffff_ffff && b < m)]
#[ensures(int(result) == power(int(b), e) % int(m))]
pub fn modular_power(b: u64, e: u64, m: u64) -> u64 {
    let mut r = 1;
    #[invariant(power(int(b), i) >= int(0) && int(r) == power(int(b), i) % int(m))]
    for i in 0..e {
        r = r * b % m;
    }
    r
}

// It has `r * (b % m)` in place of `r * b % m`.
//@ fails
#[requires(1 < m && m <= 0xffff_ffff && b < m)]
#[ensures(int(result) == power(int(b), e) % int(m))]
pub fn modular_power_wrong(b: u64, e: u64, m: u64) -> u64 {
    let mut r = 1;
    #[invariant(power(int(b), i) >= int(0) && int(r) == power(int(b), i) % int(m))]
    for i in 0..e {
        r = r * (b % m);
    }
    r
}
