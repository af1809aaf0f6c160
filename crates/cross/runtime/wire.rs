//! Values as words: `iNUMBER`, `dVARIANT:FIELDS` or `sLENGTH` before their parts, and `?`.

use std::fmt::{Display, Write};
use std::str::FromStr;

/// Beyond these a value is written as unknown. It may be huge, or a cycle of statics.
const MAX_LENGTH: usize = 20_000;
const MAX_TEXT: usize = 1 << 20;
const MAX_DEPTH: usize = 400;

pub trait Get: Sized {
    fn get(input: &mut Reader) -> Self;
}

pub trait Put {
    fn put(&self, output: &mut Writer);
}

impl<T> Get for T {
    default fn get(input: &mut Reader) -> T {
        if input.unknown() { T::any() } else { unbuildable::<T>() }
    }
}

impl<T: ?Sized> Put for T {
    default fn put(&self, output: &mut Writer) {
        output.unknown()
    }
}

/// Some value, where the contract cannot tell one from another.
trait Any {
    fn any() -> Self;
}

impl<T> Any for T {
    default fn any() -> T {
        unbuildable::<T>()
    }
}

impl<T: Default> Any for T {
    fn any() -> T {
        T::default()
    }
}

pub fn unbuildable<T: ?Sized>() -> ! {
    panic!("no value of `{}` can be built", std::any::type_name::<T>())
}

#[derive(Clone)]
pub enum Reader {
    /// In reverse.
    Words(Vec<String>),
    /// Makes up small values from this seed.
    Random(u64),
}

impl Reader {
    pub(crate) fn of(text: &str) -> Reader {
        Reader::Words(text.split_whitespace().rev().map(String::from).collect())
    }

    /// What follows the letter in the next word, or else a number below `count`.
    fn word(&mut self, letter: char, count: usize) -> String {
        match self {
            Reader::Words(words) => {
                let word = words.pop().and_then(|word| Some(word.strip_prefix(letter)?.to_owned()));
                word.expect("an input does not fit its type")
            }
            Reader::Random(seed) => {
                *seed = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
                ((*seed >> 40) as usize % count.max(1)).to_string()
            }
        }
    }

    pub(crate) fn unknown(&mut self) -> bool {
        match self {
            Reader::Words(words) => words.pop().is_some_and(|word| word == "?"),
            Reader::Random(_) => true,
        }
    }

    pub(crate) fn number<T: FromStr>(&mut self, count: usize) -> T {
        self.word('i', count).parse().unwrap_or_else(|_| unbuildable::<T>())
    }

    pub(crate) fn length(&mut self) -> usize {
        self.word('s', 3).parse().unwrap()
    }

    /// `fields` has the number of fields of each variant.
    pub fn variant(&mut self, fields: &[usize]) -> usize {
        let word = self.word('d', fields.len());
        let mut numbers = word.split(':').map(|number| number.parse::<usize>().unwrap());
        let variant = numbers.next().unwrap();
        let fits = numbers.next().is_none_or(|count| fields.get(variant) == Some(&count));
        assert!(fits, "an input does not fit its type");
        variant
    }
}

#[derive(Default)]
pub struct Writer {
    pub(crate) text: String,
    depth: usize,
}

impl Writer {
    pub fn unknown(&mut self) {
        self.text += "? ";
    }

    pub(crate) fn number(&mut self, number: &dyn Display) {
        let _ = write!(self.text, "i{number} ");
    }

    pub fn data(&mut self, variant: usize, fields: &[&dyn Put]) {
        if self.depth > MAX_DEPTH || self.text.len() > MAX_TEXT {
            return self.unknown();
        }
        let _ = write!(self.text, "d{variant}:{} ", fields.len());
        self.depth += 1;
        for &field in fields {
            field.put(self);
        }
        self.depth -= 1;
    }

    pub(crate) fn sequence(&mut self, length: usize, put: &dyn Fn(usize, &mut Writer)) {
        if length > MAX_LENGTH || self.text.len() > MAX_TEXT {
            return self.unknown();
        }
        let _ = write!(self.text, "s{length} ");
        for at in 0..length {
            put(at, self);
        }
    }
}
