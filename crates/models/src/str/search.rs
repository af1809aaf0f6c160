//! Finding text in text, and trimming it.

use rustydl_contracts::*;

use crate::intrinsics::{assume, identical, part, view};

/// Where `wanted` first occurs.
#[pure]
#[ensures(match result {
    Some(at) => at + wanted.len() <= bytes.len()
        && forall(|k: usize| k < wanted.len() ==> bytes[at + k] == wanted[k]),
    None => wanted.len() > 0,
})]
#[ensures(wanted.len() == 1 ==> forall(|k: usize| k < result.unwrap_or(bytes.len()) ==> bytes[k] != wanted[0]))]
fn position(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    for at in 0..=bytes.len().checked_sub(wanted.len())? {
        if identical(part(bytes, at, at + wanted.len()), wanted) {
            return Some(at);
        }
    }
    None
}

/// Where the first match starts and ends.
fn first_match(text: &str, wanted: &[u8]) -> Option<(usize, usize)> {
    let start = position(view(text), wanted)?;
    let end = start + wanted.len();
    // No character's encoding occurs inside another's.
    assume(text.is_char_boundary(start) && text.is_char_boundary(end));
    Some((start, end))
}

fn between(text: &str, start: usize, end: usize) -> &str {
    view(part::<u8>(view(text), start, end))
}

macro_rules! patterns {
    ($($module:ident $pattern:ty, |$name:ident| $bytes:expr;)*) => {$(
        mod $module {
            use super::*;

            fn contains(text: &str, $name: $pattern) -> bool {
                let _ = str::contains::<$pattern>;
                position(view(text), $bytes).is_some()
            }

            fn find(text: &str, $name: $pattern) -> Option<usize> {
                let _ = str::find::<$pattern>;
                Some(first_match(text, $bytes)?.0)
            }

            fn split_once<'a>(text: &'a str, $name: $pattern) -> Option<(&'a str, &'a str)> {
                let _ = str::split_once::<$pattern>;
                let (start, end) = first_match(text, $bytes)?;
                Some((between(text, 0, start), between(text, end, text.len())))
            }
        }
    )*};
}
patterns! {
    texts &str, |pattern| pattern.as_bytes();
    characters char, |pattern| &crate::string::encode(pattern);
}

/// How many bytes of white space the text starts with, or ends with.
#[pure]
#[ensures(result <= text.len())]
fn margin(text: &str, at_end: bool) -> usize {
    let (mut rest, mut size) = (text.chars(), 0);
    while let Some(c) = if at_end { rest.next_back() } else { rest.next() }
        && c.is_whitespace()
    {
        size += c.len_utf8();
    }
    size
}

fn trim_start(text: &str) -> &str {
    let _ = str::trim_start;
    between(text, margin(text, false), text.len())
}

fn trim_end(text: &str) -> &str {
    let _ = str::trim_end;
    between(text, 0, text.len() - margin(text, true))
}

fn trim(text: &str) -> &str {
    let _ = str::trim;
    trim_end(trim_start(text))
}
