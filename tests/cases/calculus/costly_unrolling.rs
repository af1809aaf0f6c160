//! Short loops whose unrolling is long. An invariant is tried first, and unrolling still follows.
use rustydl_contracts::*;

fn nibble(c: u8) -> Option<u8> {
    match c {
        b'0'..=b'9' => Some(c - b'0'),
        b'a'..=b'f' => Some(c - b'a' + 10),
        _ => None,
    }
}

//@ holds
pub fn decode(text: &[u8; 96]) -> Option<[u8; 48]> {
    let mut out = [0; 48];
    for (i, byte) in out.iter_mut().enumerate() {
        *byte = nibble(text[2 * i])? * 16 + nibble(text[2 * i + 1])?;
    }
    Some(out)
}

//@ fails
pub fn decode_past_the_end(text: &[u8; 95]) -> Option<[u8; 48]> {
    let mut out = [0; 48];
    for (i, byte) in out.iter_mut().enumerate() {
        *byte = nibble(text[2 * i])? * 16 + nibble(text[2 * i + 1])?;
    }
    Some(out)
}

//@ holds
#[ensures(result == 1_548_008_755_920)]
pub fn only_unrolling_is_exact() -> u64 {
    let (mut a, mut b) = (0u64, 1u64);
    for _ in [0u8; 60].iter().enumerate() {
        (a, b) = (b, a.checked_add(b).unwrap());
    }
    a
}
