use rustydl_contracts::*;

//@ holds
#[requires(a.len() == b.len() && a.len() < 1 << 40)]
#[ensures(result.len() == 2 * a.len())]
#[ensures(forall(|k: usize| k < result.len() ==>
    result[k] == if k % 2 == 0 { a[k / 2] } else { b[k / 2] }))]
pub fn interleave(a: &[i32], b: &[i32]) -> Vec<i32> {
    let mut out: Vec<i32> = Vec::new();
    #[invariant(out.len() == 2 * i && forall(|k: usize| k < i ==>
        out[2 * k] == a[k] && out[2 * k + 1] == b[k]))]
    for i in 0..a.len() {
        out.push(a[i]);
        out.push(b[i]);
    }
    out
}

//@ holds
#[requires(key.len() > 0)]
#[ensures(forall(|k: usize| k < text.len() ==> text[k] ^ key[k % key.len()] == old(text[k])))]
pub fn encrypt(text: &mut [u8], key: &[u8]) {
    #[invariant(forall(|k: usize| k < text.len() ==>
        text[k] == if k < i { old(text[k]) ^ key[k % key.len()] } else { old(text[k]) }))]
    for i in 0..text.len() {
        text[i] ^= key[i % key.len()];
    }
}

//@ holds
#[requires(w > 0 && w < 1000 && a.len() < 1000)]
#[ensures(result.len() == a.len() * w && forall(|k: usize| k < result.len() ==>
    result[k] == a[k / w]))]
pub fn stretch(a: &[i32], w: usize) -> Vec<i32> {
    let mut out: Vec<i32> = Vec::new();
    #[invariant(out.len() == i * w && forall(|k: usize| k < out.len() ==> out[k] == a[k / w]))]
    for i in 0..a.len() {
        #[invariant(out.len() == i * w + j && forall(|k: usize| k < out.len() ==>
            out[k] == a[k / w]))]
        for j in 0..w {
            out.push(a[i]);
        }
    }
    out
}

// It has `out.push(a[j])` in place of `out.push(a[i])`.
//@ fails
#[requires(w > 0 && w < 1000 && a.len() < 1000)]
#[ensures(result.len() == a.len() * w && forall(|k: usize| k < result.len() ==>
    result[k] == a[k / w]))]
pub fn stretch_wrong(a: &[i32], w: usize) -> Vec<i32> {
    let mut out: Vec<i32> = Vec::new();
    #[invariant(out.len() == i * w && forall(|k: usize| k < out.len() ==> out[k] == a[k / w]))]
    for i in 0..a.len() {
        #[invariant(out.len() == i * w + j && forall(|k: usize| k < out.len() ==>
            out[k] == a[k / w]))]
        for j in 0..w {
            out.push(a[j]);
        }
    }
    out
}
