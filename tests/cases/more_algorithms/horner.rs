use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn value(digits: &[u8], n: usize) -> Int {
    if n == 0 {
        int(0)
    } else {
        value(digits, n - 1) * int(10) + int(digits[n - 1]) - int(48)
    }
}

#[logic]
#[variant(n)]
fn weight(n: usize) -> Int {
    if n == 0 {
        int(1)
    } else {
        int(256) * weight(n - 1)
    }
}

#[logic]
#[variant(n)]
fn number(a: &[u8], n: usize) -> Int {
    if n == 0 {
        int(0)
    } else {
        number(a, n - 1) + int(a[n - 1]) * weight(n - 1)
    }
}

//@ holds
#[requires(n <= a.len() && n <= b.len() && forall(|k: usize| k < n ==> a[k] == b[k]))]
#[ensures(number(a, n) == number(b, n))]
#[variant(n)]
pub fn lemma_frame(a: &[u8], b: &[u8], n: usize) {
    if n > 0 {
        lemma_frame(a, b, n - 1);
    }
}

//@ holds
#[ensures(number(&result.0, N) + int(result.1) * weight(N) == number(a, N) + number(b, N))]
pub fn long_addition<const N: usize>(a: &[u8; N], b: &[u8; N]) -> ([u8; N], u16) {
    let (mut out, mut carry) = ([0u8; N], 0u16);
    #[invariant(carry <= 1 && number(&out, i) + int(carry) * weight(i)
        == number(a, i) + number(b, i))]
    for i in 0..N {
        let total = a[i] as u16 + b[i] as u16 + carry;
        let before = out;
        out[i] = total as u8;
        carry = total >> 8;
        ghost!(lemma_frame(&before, &out, i));
    }
    (out, carry)
}

//@ holds
#[ensures(match result { Some(r) => int(r) == value(text, text.len()), None => true })]
#[ensures(result.is_some() ==> forall(|k: usize| k < text.len() ==>
    b'0' <= text[k] && text[k] <= b'9'))]
pub fn parse(text: &[u8]) -> Option<u32> {
    let mut r = 0u32;
    #[invariant(int(r) == value(text, i) && forall(|k: usize| k < i ==>
        b'0' <= text[k] && text[k] <= b'9'))]
    for i in 0..text.len() {
        if text[i] < b'0' || text[i] > b'9' {
            return None;
        }
        r = r.checked_mul(10)?.checked_add((text[i] - b'0') as u32)?;
    }
    Some(r)
}

// It has `text[i] > b':'` in place of `text[i] > b'9'`.
//@ fails
#[ensures(match result { Some(r) => int(r) == value(text, text.len()), None => true })]
#[ensures(result.is_some() ==> forall(|k: usize| k < text.len() ==>
    b'0' <= text[k] && text[k] <= b'9'))]
pub fn parse_wrong(text: &[u8]) -> Option<u32> {
    let mut r = 0u32;
    #[invariant(int(r) == value(text, i) && forall(|k: usize| k < i ==>
        b'0' <= text[k] && text[k] <= b'9'))]
    for i in 0..text.len() {
        if text[i] < b'0' || text[i] > b':' {
            return None;
        }
        r = r.checked_mul(10)?.checked_add((text[i] - b'0') as u32)?;
    }
    Some(r)
}
