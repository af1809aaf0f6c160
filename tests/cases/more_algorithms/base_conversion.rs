use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn power(base: u32, n: usize) -> Int {
    if n == 0 {
        int(1)
    } else {
        int(base) * power(base, n - 1)
    }
}

#[logic]
#[variant(n)]
fn value(digits: &[u32], base: u32, n: usize) -> Int {
    if n == 0 {
        int(0)
    } else {
        value(digits, base, n - 1) + int(digits[n - 1]) * power(base, n - 1)
    }
}

//@ holds
#[requires(n <= a.len() && n <= b.len() && forall(|k: usize| k < n ==> a[k] == b[k]))]
#[ensures(value(a, base, n) == value(b, base, n))]
#[variant(n)]
pub fn lemma_frame(a: &[u32], b: &[u32], base: u32, n: usize) {
    if n > 0 {
        lemma_frame(a, b, base, n - 1);
    }
}

//@ holds
#[requires(base >= 2)]
#[ensures(value(&result, base, result.len()) == int(n) && forall(|k: usize| k < result.len() ==>
    result[k] < base))]
pub fn digits(n: u32, base: u32) -> Vec<u32> {
    let (mut out, mut rest) = (Vec::<u32>::new(), n);
    #[invariant(value(&out, base, out.len()) + int(rest) * power(base, out.len()) == int(n))]
    #[invariant(out.len() + rest as usize <= n as usize && forall(|k: usize| k < out.len() ==>
        out[k] < base))]
    #[variant(rest)]
    while rest > 0 {
        let before = out.clone();
        out.push(rest % base);
        ghost!(lemma_frame(&before, &out, base, before.len()));
        rest /= base;
    }
    out
}

// It has `rest > 1` in place of `rest > 0`.
//@ fails
#[requires(base >= 2)]
#[ensures(value(&result, base, result.len()) == int(n) && forall(|k: usize| k < result.len() ==>
    result[k] < base))]
pub fn digits_wrong(n: u32, base: u32) -> Vec<u32> {
    let (mut out, mut rest) = (Vec::<u32>::new(), n);
    #[invariant(value(&out, base, out.len()) + int(rest) * power(base, out.len()) == int(n))]
    #[invariant(out.len() + rest as usize <= n as usize && forall(|k: usize| k < out.len() ==>
        out[k] < base))]
    #[variant(rest)]
    while rest > 1 {
        let before = out.clone();
        out.push(rest % base);
        ghost!(lemma_frame(&before, &out, base, before.len()));
        rest /= base;
    }
    out
}
