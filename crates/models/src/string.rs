use core::ops::{Add, AddAssign, Deref, Index};
use std::string::String as Real;

use crate::intrinsics::{check_collected, elements, same, view};
use crate::iter::room::reserve;
use crate::ops::Window;
use crate::str::last_start;

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct String(Vec<u8>);

pub fn encode(c: char) -> Vec<u8> {
    let code = c as u32;
    let tail = |bits: u32| (bits % 64) as u8 + 0x80;
    match code {
        0..0x80 => vec![code as u8],
        0x80..0x800 => vec![(code / 64) as u8 + 0xc0, tail(code)],
        0x800..0x1_0000 => vec![(code / 0x1000) as u8 + 0xe0, tail(code / 64), tail(code)],
        _ => vec![(code / 0x4_0000) as u8 + 0xf0, tail(code / 0x1000), tail(code / 64), tail(code)],
    }
}

methods! {
    [] String = Real;
    fn new() -> Self = String(Vec::new());
    fn with_capacity(capacity: usize) -> Self = String(Vec::with_capacity(capacity));
    fn reserve(&mut self, more: usize) = self.0.reserve(more);
    fn reserve_exact(&mut self, more: usize) = self.0.reserve(more);
    fn len(&self) -> usize = self.0.len();
    fn is_empty(&self) -> bool = self.0.is_empty();
    fn clear(&mut self) = self.0.clear();
    fn as_str(&self) -> &str = view(&self.0);
    fn as_bytes(&self) -> &[u8] = view(&self.0);
    fn into_bytes(self) -> Vec<u8> = self.0;
    fn push(&mut self, c: char) = self.0.append(&mut encode(c));
    fn push_str(&mut self, text: &str) = self.0.extend_from_slice(text.as_bytes());
    fn truncate(&mut self, end: usize) = if end < self.len() { *self = String::from(&self[..end]) };
    fn pop(&mut self) -> Option<char> = {
        let last = self.as_str().chars().next_back()?;
        self.0.truncate(last_start(&self.0));
        Some(last)
    };
}

#[derive(Clone, PartialEq, Eq)]
pub struct FromUtf8Error(Vec<u8>);

fn repeat(text: &str, times: usize) -> String {
    let _ = str::repeat;
    String(text.as_bytes().repeat(times))
}

fn from_utf8(bytes: Vec<u8>) -> Result<String, FromUtf8Error> {
    let _ = Real::from_utf8;
    if core::str::from_utf8(&bytes).is_ok() { Ok(String(bytes)) } else { Err(FromUtf8Error(bytes)) }
}

impl Deref for String {
    type Target = str;
    fn deref(&self) -> &str {
        view(&self.0)
    }
}

impl AsRef<str> for String {
    fn as_ref(&self) -> &str {
        view(&self.0)
    }
}

impl<R: Window> Index<R> for String
where
    str: Index<R, Output = str>,
{
    type Output = str;
    fn index(&self, range: R) -> &str {
        &self.as_str()[range]
    }
}

impl From<&str> for String {
    fn from(text: &str) -> Self {
        String(elements(text.as_bytes()))
    }
}

impl From<char> for String {
    fn from(c: char) -> Self {
        String(encode(c))
    }
}

impl Add<&str> for String {
    type Output = String;
    fn add(mut self, text: &str) -> String {
        self.push_str(text);
        self
    }
}

impl AddAssign<&str> for String {
    fn add_assign(&mut self, text: &str) {
        self.push_str(text);
    }
}

impl FromIterator<char> for String {
    fn from_iter<I: IntoIterator<Item = char>>(source: I) -> Self {
        let mut text = String::new();
        let characters = source.into_iter();
        check_collected::<I::IntoIter>();
        reserve::<u8, _>(&characters);
        for c in characters {
            text.push(c);
        }
        text
    }
}

macro_rules! equalities {
    ($($left:ty, $right:ty;)*) => {$(
        impl PartialEq<$right> for $left {
            fn eq(&self, other: &$right) -> bool {
                <str as PartialEq>::eq(self, other)
            }
        }
    )*};
}
equalities! {
    String, str;
    String, &str;
    str, String;
    &str, String;
}

fn to_owned(text: &str) -> String {
    let _ = <str as ToOwned>::to_owned;
    String::from(text)
}

macro_rules! to_string {
    ($($module:ident $ty:ty, |$value:pat_param| $text:expr;)*) => {$(
        mod $module {
            use super::*;

            fn to_string($value: &$ty) -> String {
                let _ = <$ty as ToString>::to_string;
                $text
            }
        }
    )*};
}
to_string! {
    texts str, |text| String::from(text);
    references &str, |text| String::from(*text);
    strings Real, |text| same(text.clone());
    characters char, |c| String::from(*c);
    booleans bool, |truth| String::from(if *truth { "true" } else { "false" });
}

/// The digits are not modelled.
fn to_string<T: ?Sized + core::fmt::Display>(value: &T) -> String {
    let _ = <T as ToString>::to_string;
    crate::intrinsics::same(format!("{value}"))
}
