use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn power(base: Int, n: u32) -> Int {
    if n == 0 {
        int(1)
    } else {
        base * power(base, n - 1)
    }
}

//@ holds
#[requires(base >= 1 && m <= n)]
#[ensures(int(1) <= power(int(base), m) && power(int(base), m) <= power(int(base), n))]
#[variant(n)]
pub fn lemma_power_monotone(base: u64, m: u32, n: u32) {
    if m < n {
        lemma_power_monotone(base, m, n - 1);
    } else if n > 0 {
        lemma_power_monotone(base, m - 1, n - 1);
    }
}

// `base` to the power `n`, provided that it fits.
//@ holds
#[requires(base >= 1 && power(int(base), n) <= int(u64::MAX))]
#[ensures(int(result) == power(int(base), n))]
pub fn raise(base: u64, n: u32) -> u64 {
    let mut product: u64 = 1;
    #[invariant(int(product) == power(int(base), i))]
    for i in 0..n {
        ghost!(lemma_power_monotone(base, i + 1, n));
        product *= base;
    }
    product
}

// Fails for base = 2, n = 0: it starts from the base.
//@ fails
#[requires(base >= 1 && power(int(base), n) <= int(u64::MAX))]
#[ensures(int(result) == power(int(base), n))]
pub fn raise_wrong(base: u64, n: u32) -> u64 {
    let mut product: u64 = base;
    #[invariant(int(product) == power(int(base), i))]
    for i in 0..n {
        ghost!(lemma_power_monotone(base, i + 1, n));
        product *= base;
    }
    product
}
