use rustydl_contracts::*;

// Quotient and remainder by repeated subtraction.
//@ holds
#[requires(d > 0)]
#[ensures(result.0 == n / d && result.1 == n % d)]
pub fn divide(n: u32, d: u32) -> (u32, u32) {
    let mut quotient: u32 = 0;
    let mut rest = n;
    #[invariant(quotient * d + rest == n)]
    #[variant(rest)]
    while rest >= d {
        rest -= d;
        quotient += 1;
    }
    (quotient, rest)
}

// Fails for n = 2, d = 2: it leaves a remainder of 2.
//@ fails
#[requires(d > 0)]
#[ensures(result.0 == n / d && result.1 == n % d)]
pub fn divide_wrong(n: u32, d: u32) -> (u32, u32) {
    let mut quotient: u32 = 0;
    let mut rest = n;
    #[invariant(quotient * d + rest == n)]
    #[variant(rest)]
    while rest > d {
        rest -= d;
        quotient += 1;
    }
    (quotient, rest)
}
