use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn fact(n: u64) -> Int {
    if n == 0 {
        int(1)
    } else {
        int(n) * fact(n - 1)
    }
}

//@ holds
#[requires(n <= 20)]
#[ensures(int(result) == fact(n))]
#[variant(n)]
pub fn factorial_recursive(n: u64) -> u64 {
    if n == 0 {
        1
    } else {
        n * factorial_recursive(n - 1)
    }
}

//@ holds
#[ensures(match result { Some(r) => int(r) == fact(n), None => exists(|k: u64|
    k <= n && fact(k) > int(u64::MAX)) })]
pub fn checked_factorial(n: u64) -> Option<u64> {
    let (mut r, mut i) = (1u64, 0);
    #[invariant(i <= n && int(r) == fact(i))]
    #[variant(n - i)]
    while i < n {
        i += 1;
        r = r.checked_mul(i)?;
    }
    Some(r)
}

//@ holds
#[requires(n <= 20)]
#[ensures(int(result) == fact(n))]
pub fn factorial(n: u64) -> u64 {
    let mut r = 1;
    #[invariant(int(r) == fact(i - 1))]
    for i in 1..n + 1 {
        r *= i;
    }
    r
}

// It has `1..n` in place of `1..n + 1`.
//@ fails
#[requires(n <= 20)]
#[ensures(int(result) == fact(n))]
pub fn factorial_wrong(n: u64) -> u64 {
    let mut r = 1;
    #[invariant(int(r) == fact(i - 1))]
    for i in 1..n {
        r *= i;
    }
    r
}
