use rustydl_contracts::*;

#[logic]
fn has(words: &[u64], k: usize) -> bool {
    words[k / 64] >> (k % 64) & 1 == 1
}

//@ holds
#[ensures(int(result) == (int(a) + int(b)) / int(2))]
pub fn average(a: u32, b: u32) -> u32 {
    (a & b) + ((a ^ b) >> 1)
}

//@ holds
#[requires(k / 64 < words.len())]
#[ensures(forall(|j: usize| j / 64 < words.len() ==>
    has(words, j) == (j == k || old(has(words, j)))))]
pub fn insert(words: &mut [u64], k: usize) {
    words[k / 64] |= 1 << (k % 64);
}

// It has `^=` in place of `|=`.
//@ fails
#[requires(k / 64 < words.len())]
#[ensures(forall(|j: usize| j / 64 < words.len() ==>
    has(words, j) == (j == k || old(has(words, j)))))]
pub fn insert_wrong(words: &mut [u64], k: usize) {
    words[k / 64] ^= 1 << (k % 64);
}
