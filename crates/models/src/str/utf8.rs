//! Checking that bytes are UTF-8.

use rustydl_contracts::*;

use crate::intrinsics::{same, view};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Utf8Error {
    valid_up_to: usize,
    length: Option<usize>,
}

methods! {
    [] Utf8Error = core::str::Utf8Error;
    fn valid_up_to(&self) -> usize = self.valid_up_to;
    fn error_len(&self) -> Option<usize> = self.length;
}

/// The size of the first character, or else that of the fault. `None` if the bytes end too soon.
fn first_size(bytes: &[u8]) -> Option<Result<usize, usize>> {
    let (size, least, most) = match *bytes.first()? {
        ..0x80 => return Some(Ok(1)),
        0xc2..0xe0 => (2, 0x80, 0xbf),
        0xe0 => (3, 0xa0, 0xbf),
        0xed => (3, 0x80, 0x9f),
        0xe1..0xf0 => (3, 0x80, 0xbf),
        0xf0 => (4, 0x90, 0xbf),
        0xf1..0xf4 => (4, 0x80, 0xbf),
        0xf4 => (4, 0x80, 0x8f),
        _ => return Some(Err(1)),
    };
    Some(if *bytes.get(1)? < least || bytes[1] > most {
        Err(1)
    } else if size > 2 && !super::is_continuation(*bytes.get(2)?) {
        Err(2)
    } else if size > 3 && !super::is_continuation(*bytes.get(3)?) {
        Err(3)
    } else {
        Ok(size)
    })
}

/// Callers know only that ASCII is valid.
#[pure]
#[ensures(match result {
    Some(fault) => fault.valid_up_to < bytes.len() && bytes[fault.valid_up_to] >= 0x80,
    None => true,
})]
fn first_fault(bytes: &[u8]) -> Option<Utf8Error> {
    let mut valid_up_to = 0;
    while valid_up_to < bytes.len() {
        match first_size(&bytes[valid_up_to..]) {
            Some(Ok(size)) => valid_up_to += size,
            fault => return Some(Utf8Error { valid_up_to, length: fault.and_then(Result::err) }),
        }
    }
    None
}

fn from_utf8(bytes: &[u8]) -> Result<&str, core::str::Utf8Error> {
    let _ = core::str::from_utf8;
    let _ = str::from_utf8;
    if let Some(fault) = first_fault(bytes) { Err(same(fault)) } else { Ok(view(bytes)) }
}
