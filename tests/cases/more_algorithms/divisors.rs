use rustydl_contracts::*;

#[logic]
#[variant(b)]
fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 {
        a
    } else {
        gcd(b, a % b)
    }
}

//@ holds
#[requires(a > 0)]
#[ensures(gcd(a, b) > 0 && a % gcd(a, b) == 0 && b % gcd(a, b) == 0)]
#[variant(b)]
pub fn lemma_divides(a: u64, b: u64) {
    if b > 0 {
        lemma_divides(b, a % b);
    }
}

//@ holds
#[requires(a > 0 && b > 0)]
#[ensures(result > 0 && forall(|d: u64| d > 0 ==> (result % d == 0) == (a % d == 0 && b % d == 0)))]
pub fn by_subtraction(a: u64, b: u64) -> u64 {
    let (mut x, mut y) = (a, b);
    #[invariant(x > 0 && y > 0)]
    #[invariant(forall(|d: u64| d > 0 ==>
        (x % d == 0 && y % d == 0) == (a % d == 0 && b % d == 0)))]
    #[variant(x + y)]
    while x != y {
        if x > y {
            x -= y
        } else {
            y -= x
        }
    }
    x
}

//@ holds
#[requires(n >= 2)]
#[ensures(2 <= result && n % result == 0 && forall(|d: u32| 2 <= d && d < result && d * d <= n ==>
    n % d != 0))]
pub fn least_factor(n: u32) -> u32 {
    let mut d = 2;
    #[invariant(2 <= d && d <= n && forall(|e: u32| 2 <= e && e < d ==> n % e != 0))]
    #[variant(n - d)]
    while d <= n / d {
        if n % d == 0 {
            return d;
        }
        d += 1;
    }
    n
}

// It has `d < n / d` in place of `d <= n / d`.
//@ fails
#[requires(n >= 2)]
#[ensures(2 <= result && n % result == 0 && forall(|d: u32| 2 <= d && d < result && d * d <= n ==>
    n % d != 0))]
pub fn least_factor_wrong(n: u32) -> u32 {
    let mut d = 2;
    #[invariant(2 <= d && d <= n && forall(|e: u32| 2 <= e && e < d ==> n % e != 0))]
    #[variant(n - d)]
    while d < n / d {
        if n % d == 0 {
            return d;
        }
        d += 1;
    }
    n
}
