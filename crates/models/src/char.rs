//! Characters, and bytes taken as ASCII.

use crate::intrinsics::character;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CharTryFromError(());

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TryFromCharError(());

fn MAX() -> char {
    let _ = char::MAX;
    '\u{10ffff}'
}

fn REPLACEMENT_CHARACTER() -> char {
    let _ = char::REPLACEMENT_CHARACTER;
    '\u{fffd}'
}

fn from_u32(code: u32) -> Option<char> {
    let _ = char::from_u32;
    let _ = core::char::from_u32;
    if matches!(code, 0..0xd800 | 0xe000..0x11_0000) { Some(character(code)) } else { None }
}

fn try_from(code: u32) -> Result<char, CharTryFromError> {
    let _ = <char as TryFrom<u32>>::try_from;
    from_u32(code).ok_or(CharTryFromError(()))
}

fn from_digit(digit: u32, radix: u32) -> Option<char> {
    let _ = char::from_digit;
    let _ = core::char::from_digit;
    assert!(radix <= 36, "the radix is above 36");
    if digit >= radix {
        return None;
    }
    Some(character(if digit < 10 { '0' as u32 + digit } else { 'a' as u32 + digit - 10 }))
}

fn to_digit(c: char, radix: u32) -> Option<u32> {
    let _ = char::to_digit;
    assert!(2 <= radix && radix <= 36, "the radix is not between 2 and 36");
    let digit = match c {
        '0'..='9' => c as u32 - '0' as u32,
        'a'..='z' => c as u32 - 'a' as u32 + 10,
        'A'..='Z' => c as u32 - 'A' as u32 + 10,
        _ => return None,
    };
    if digit < radix { Some(digit) } else { None }
}

fn is_digit(c: char, radix: u32) -> bool {
    let _ = char::is_digit;
    to_digit(c, radix).is_some()
}

fn len_utf8(c: char) -> usize {
    let _ = char::len_utf8;
    match c as u32 {
        0..0x80 => 1,
        0x80..0x800 => 2,
        0x800..0x1_0000 => 3,
        _ => 4,
    }
}

fn len_utf16(c: char) -> usize {
    let _ = char::len_utf16;
    if (c as u32) < 0x1_0000 { 1 } else { 2 }
}

fn is_whitespace(c: char) -> bool {
    let _ = char::is_whitespace;
    matches!(c as u32, 9..=13 | 32 | 0x85 | 0xa0 | 0x1680 | 0x2000..=0x200a | 0x2028 | 0x2029)
        || matches!(c as u32, 0x202f | 0x205f | 0x3000)
}

fn is_control(c: char) -> bool {
    let _ = char::is_control;
    matches!(c as u32, 0..32 | 0x7f..0xa0)
}

/// Unicode's tables are not modelled: outside ASCII, the answer is unknown.
macro_rules! unicode_classes {
    ($($name:ident $ascii:ident;)*) => {$(
        fn $name(c: char) -> bool {
            let _ = char::$name;
            if c.is_ascii() { c.$ascii() } else { crate::unknown::is_in_class(c, stringify!($name)) }
        }
    )*};
}
unicode_classes! {
    is_alphabetic is_ascii_alphabetic;
    is_alphanumeric is_ascii_alphanumeric;
    is_numeric is_ascii_digit;
    is_lowercase is_ascii_lowercase;
    is_uppercase is_ascii_uppercase;
}

macro_rules! ascii {
    ($module:ident $ty:ident) => {
        mod $module {
            ascii! { $ty:
                is_ascii 0..0x80,
                is_ascii_digit 0x30..=0x39,
                is_ascii_uppercase 0x41..=0x5a,
                is_ascii_lowercase 0x61..=0x7a,
                is_ascii_alphabetic 0x41..=0x5a | 0x61..=0x7a,
                is_ascii_alphanumeric 0x30..=0x39 | 0x41..=0x5a | 0x61..=0x7a,
                is_ascii_hexdigit 0x30..=0x39 | 0x41..=0x46 | 0x61..=0x66,
                is_ascii_punctuation 0x21..=0x2f | 0x3a..=0x40 | 0x5b..=0x60 | 0x7b..=0x7e,
                is_ascii_graphic 0x21..=0x7e,
                is_ascii_whitespace 9 | 10 | 12 | 13 | 32,
                is_ascii_control 0..32 | 0x7f,
            }

            fn to_ascii_uppercase(c: &$ty) -> $ty {
                let _ = $ty::to_ascii_uppercase;
                if is_ascii_lowercase(c) { (*c as u8 - 32) as $ty } else { *c }
            }

            fn to_ascii_lowercase(c: &$ty) -> $ty {
                let _ = $ty::to_ascii_lowercase;
                if is_ascii_uppercase(c) { (*c as u8 + 32) as $ty } else { *c }
            }

            fn make_ascii_uppercase(c: &mut $ty) {
                let _ = $ty::make_ascii_uppercase;
                *c = to_ascii_uppercase(c);
            }

            fn make_ascii_lowercase(c: &mut $ty) {
                let _ = $ty::make_ascii_lowercase;
                *c = to_ascii_lowercase(c);
            }

            fn eq_ignore_ascii_case(a: &$ty, b: &$ty) -> bool {
                let _ = $ty::eq_ignore_ascii_case;
                to_ascii_lowercase(a) == to_ascii_lowercase(b)
            }
        }
    };
    ($ty:ident: $($name:ident $codes:pat,)*) => {$(
        fn $name(c: &$ty) -> bool {
            let _ = $ty::$name;
            matches!(*c as u32, $codes)
        }
    )*};
}
ascii!(characters char);
ascii!(bytes u8);

mod narrowing {
    use super::TryFromCharError;

    fn try_from(c: char) -> Result<u8, TryFromCharError> {
        let _ = <u8 as TryFrom<char>>::try_from;
        if c as u32 <= 0xff { Ok(c as u8) } else { Err(TryFromCharError(())) }
    }
}
