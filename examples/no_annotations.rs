//! Plain Rust. With no contract to check, `verify` shows that nothing here can panic.
//!
//!     rustydl verify examples/no_annotations.rs

pub fn midpoint(a: u32, b: u32) -> u32 {
    a / 2 + b / 2 + (a & b & 1)
}

pub fn hex_digit(nibble: u8) -> u8 {
    b"0123456789abcdef"[(nibble & 0xf) as usize]
}

pub fn count_zeros(bytes: &[u8]) -> usize {
    let mut count = 0;
    for i in 0..bytes.len() {
        if bytes[i] == 0 {
            count += 1;
        }
    }
    count
}

pub fn is_palindrome(letters: &[char]) -> bool {
    let mut i = 0;
    while i < letters.len() / 2 {
        if letters[i] != letters[letters.len() - 1 - i] {
            return false;
        }
        i += 1;
    }
    true
}
