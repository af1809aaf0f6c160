use rustydl_contracts::*;

#[logic]
#[variant(e)]
fn power(b: Int, e: u32) -> Int {
    if e == 0 {
        int(1)
    } else {
        b * power(b, e - 1)
    }
}

//@ holds
#[requires(k <= u32::MAX / 2)]
#[ensures(power(b * b, k) == power(b, 2 * k))]
#[variant(k)]
pub fn lemma_square(b: Int, k: u32) {
    if k > 0 {
        lemma_square(b, k - 1);
    }
}

//@ holds
#[requires(b >= int(1))]
#[ensures(power(b, k) >= int(1) && (k > 0 ==> power(b, k) >= b))]
#[variant(k)]
pub fn lemma_positive(b: Int, k: u32) {
    if k > 0 {
        lemma_positive(b, k - 1);
    }
}

//@ holds
#[requires(base >= 1 && power(int(base), n) <= int(u64::MAX))]
#[ensures(int(result) == power(int(base), n))]
pub fn fast_power(base: u64, n: u32) -> u64 {
    let (mut r, mut b, mut e) = (1u64, base, n);
    #[invariant(r >= 1 && b >= 1 && int(r) * power(int(b), e) == power(int(base), n))]
    #[variant(e)]
    while e > 0 {
        if e % 2 == 1 {
            ghost!(lemma_positive(int(b), e - 1));
            r *= b;
            e -= 1;
        } else {
            ghost!(lemma_square(int(b), e / 2));
            ghost!(lemma_positive(int(b) * int(b), e / 2));
            b *= b;
            e /= 2;
        }
    }
    r
}

// It has `b += b` in place of `b *= b`.
//@ fails
#[requires(base >= 1 && power(int(base), n) <= int(u64::MAX))]
#[ensures(int(result) == power(int(base), n))]
pub fn fast_power_wrong(base: u64, n: u32) -> u64 {
    let (mut r, mut b, mut e) = (1u64, base, n);
    #[invariant(r >= 1 && b >= 1 && int(r) * power(int(b), e) == power(int(base), n))]
    #[variant(e)]
    while e > 0 {
        if e % 2 == 1 {
            ghost!(lemma_positive(int(b), e - 1));
            r *= b;
            e -= 1;
        } else {
            ghost!(lemma_square(int(b), e / 2));
            ghost!(lemma_positive(int(b) * int(b), e / 2));
            b += b;
            e /= 2;
        }
    }
    r
}
