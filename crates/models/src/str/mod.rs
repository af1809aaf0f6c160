//! A `str` is its bytes. That they are UTF-8 is assumed only where a character is decoded.

mod search;
mod utf8;

use core::cmp::Ordering;
use core::ops::Index;
use core::str::FromStr;

use rustydl_contracts::{Int, int};

use crate::intrinsics::{assume, character, identical, length, part, view};
use crate::iter::{Hint, Indexed, Inert};
use crate::num::Integer;
use crate::ops::Window;
use crate::slice::{bounds, within};

fn as_bytes(text: &str) -> &[u8] {
    let _ = str::as_bytes;
    view(text)
}

fn len(text: &str) -> usize {
    let _ = str::len;
    length::<u8>(view(text))
}

fn is_empty(text: &str) -> bool {
    let _ = str::is_empty;
    length::<u8>(view(text)) == 0
}

fn as_ref(text: &str) -> &str {
    let _ = <str as AsRef<str>>::as_ref;
    text
}

mod as_bytes {
    fn as_ref(text: &str) -> &[u8] {
        let _ = <str as AsRef<[u8]>>::as_ref;
        text.as_bytes()
    }
}

fn eq(a: &str, b: &str) -> bool {
    let _ = <str as PartialEq>::eq;
    identical(a, b)
}

fn partial_cmp(a: &str, b: &str) -> Option<Ordering> {
    let _ = <str as PartialOrd>::partial_cmp;
    Some(cmp(a, b))
}

fn cmp(a: &str, b: &str) -> Ordering {
    let _ = <str as Ord>::cmp;
    <[u8]>::cmp(view(a), view(b))
}

fn is_continuation(byte: u8) -> bool {
    0x80 <= byte && byte < 0xc0
}

fn is_char_boundary(text: &str, index: usize) -> bool {
    let _ = str::is_char_boundary;
    let bytes: &[u8] = view(text);
    index == 0 || index == length(bytes) || index < length(bytes) && !is_continuation(bytes[index])
}

fn index<R: Window>(text: &str, range: R) -> &str
where
    str: Index<R>,
{
    let _ = <str as Index<R>>::index;
    let (start, end) = bounds(range, text.len());
    let whole = text.is_char_boundary(start) && text.is_char_boundary(end);
    assert!(whole, "the string is cut inside a character");
    view(part::<u8>(view(text), start, end))
}

fn get<R: Window + core::slice::SliceIndex<str>>(text: &str, range: R) -> Option<&str> {
    let _ = str::get::<R>;
    let (start, end) = within(range, text.len())?;
    let whole = text.is_char_boundary(start) && text.is_char_boundary(end);
    if whole { Some(view(part::<u8>(view(text), start, end))) } else { None }
}

fn split_at(text: &str, middle: usize) -> (&str, &str) {
    let _ = str::split_at;
    (&text[..middle], &text[middle..])
}

#[derive(Clone)]
pub struct Bytes<'a>(core::slice::Iter<'a, u8>);

fn bytes(text: &str) -> Bytes<'_> {
    let _ = str::bytes;
    Bytes(text.as_bytes().iter())
}

impl Iterator for Bytes<'_> {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        self.0.next().copied()
    }
    fn nth(&mut self, n: usize) -> Option<u8> {
        self.0.nth(n).copied()
    }
    fn size_hint(&self) -> Hint {
        self.0.size_hint()
    }
}

impl DoubleEndedIterator for Bytes<'_> {
    fn next_back(&mut self) -> Option<u8> {
        self.0.next_back().copied()
    }
}

impl ExactSizeIterator for Bytes<'_> {}
impl Inert for Bytes<'_> {}

impl Indexed for Bytes<'_> {
    fn length(&self) -> Int {
        int(self.0.len())
    }
    fn at(self, index: Int) -> u8 {
        self.0.as_slice()[index.to::<usize>()]
    }
}

/// The character that starts at an index, and its size.
fn decode(bytes: &[u8], start: usize) -> (char, usize) {
    let first = bytes[start] as u32;
    if first < 0x80 {
        return (character(first), 1);
    }
    let (size, least) = match first {
        0..0xe0 => (2, 0x80),
        0xe0..0xf0 => (3, 0x800),
        _ => (4, 0x1_0000),
    };
    assume(first >= 0xc0 && size <= length(bytes) - start);
    let bits = |offset: usize| bytes[start + offset] as u32 % 64;
    let code = match size {
        2 => first % 32 * 64 + bits(1),
        3 => (first % 16 * 64 + bits(1)) * 64 + bits(2),
        _ => ((first % 8 * 64 + bits(1)) * 64 + bits(2)) * 64 + bits(3),
    };
    assume(least <= code && matches!(code, 0..0xd800 | 0xe000..0x11_0000));
    (character(code), size)
}

/// Where the last character starts.
pub fn last_start(bytes: &[u8]) -> usize {
    let mut start = length(bytes) - 1;
    macro_rules! step_back {
        () => {
            if start > 0 && is_continuation(bytes[start]) {
                start -= 1;
            }
        };
    }
    step_back!();
    step_back!();
    step_back!();
    start
}

#[derive(Clone)]
pub struct CharIndices<'a> {
    bytes: &'a [u8],
    position: usize,
}

fn char_indices(text: &str) -> CharIndices<'_> {
    let _ = str::char_indices;
    CharIndices { bytes: view(text), position: 0 }
}

impl Iterator for CharIndices<'_> {
    type Item = (usize, char);
    fn next(&mut self) -> Option<(usize, char)> {
        let start = self.position;
        if start >= length(self.bytes) {
            return None;
        }
        let (c, size) = decode(self.bytes, start);
        self.position = start + size;
        Some((start, c))
    }
    fn size_hint(&self) -> Hint {
        let left = length(self.bytes).saturating_sub(self.position);
        (left.div_ceil(4), Some(left))
    }
}

impl DoubleEndedIterator for CharIndices<'_> {
    fn next_back(&mut self) -> Option<(usize, char)> {
        if self.position >= length(self.bytes) {
            return None;
        }
        let start = last_start(self.bytes);
        let (c, _) = decode(self.bytes, start);
        self.bytes = part(self.bytes, 0, start);
        Some((start, c))
    }
}

#[derive(Clone)]
pub struct Chars<'a>(CharIndices<'a>);

fn chars(text: &str) -> Chars<'_> {
    let _ = str::chars;
    Chars(char_indices(text))
}

impl Iterator for Chars<'_> {
    type Item = char;
    fn next(&mut self) -> Option<char> {
        Some(self.0.next()?.1)
    }
    fn size_hint(&self) -> Hint {
        self.0.size_hint()
    }
}

impl DoubleEndedIterator for Chars<'_> {
    fn next_back(&mut self) -> Option<char> {
        Some(self.0.next_back()?.1)
    }
}

/// The methods that take a pattern, where that is a string or a character.
macro_rules! patterns {
    ($($module:ident $pattern:ty, |$name:ident| $bytes:expr;)*) => {$(
        mod $module {
            use super::*;

            fn starts_with(text: &str, $name: $pattern) -> bool {
                let _ = str::starts_with::<$pattern>;
                text.as_bytes().starts_with($bytes)
            }

            fn ends_with(text: &str, $name: $pattern) -> bool {
                let _ = str::ends_with::<$pattern>;
                text.as_bytes().ends_with($bytes)
            }

            fn strip_prefix<'a>(text: &'a str, $name: $pattern) -> Option<&'a str> {
                let _ = str::strip_prefix::<$pattern>;
                let (bytes, prefix): (_, &[u8]) = (text.as_bytes(), $bytes);
                if !bytes.starts_with(prefix) {
                    return None;
                }
                Some(view(part(bytes, length(prefix), length(bytes))))
            }

            fn strip_suffix<'a>(text: &'a str, $name: $pattern) -> Option<&'a str> {
                let _ = str::strip_suffix::<$pattern>;
                let (bytes, suffix): (_, &[u8]) = (text.as_bytes(), $bytes);
                if !bytes.ends_with(suffix) {
                    return None;
                }
                Some(view(part(bytes, 0, length(bytes) - length(suffix))))
            }
        }
    )*};
}
patterns! {
    texts &str, |pattern| pattern.as_bytes();
    characters char, |pattern| &crate::string::encode(pattern);
}

fn is_ascii(text: &str) -> bool {
    let _ = str::is_ascii;
    text.as_bytes().iter().all(|byte| *byte < 0x80)
}

impl<'a> Chars<'a> {
    fn as_str(&self) -> &'a str {
        let _ = core::str::Chars::as_str;
        let CharIndices { bytes, position } = self.0;
        view(part(bytes, position.min(length(bytes)), length(bytes)))
    }
}

fn parse<T: FromStr>(text: &str) -> Result<T, T::Err> {
    let _ = str::parse::<T>;
    T::from_str(text)
}

/// The digits are not modelled.
fn from_str<T: Integer + FromStr>(_: &str) -> Result<T, core::num::ParseIntError> {
    let _ = <T as FromStr>::from_str;
    crate::unknown::any()
}
