//! The types of `std`, with the fields that their models have.

use std::cmp::{Ordering, Reverse};
use std::collections::VecDeque;
use std::marker::PhantomData;
use std::num::{NonZero, Wrapping};
use std::ops::{
    Bound, ControlFlow, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive,
};
use std::rc::Rc;
use std::time::{Duration, Instant, SystemTime};
use std::{fmt, io, slice, str, vec};

use crate::{Get, Put, Reader, Writer, unbuildable};

/// Types whose constructors are public.
macro_rules! public {
    ($([$($params:tt)*] $ty:ty { $($variant:literal $count:literal $($path:ident)::+ { $($field:tt: $name:ident),* })* })*) => {$(
        impl<$($params)*> Get for $ty {
            fn get(input: &mut Reader) -> Self {
                match input.variant(&[$($count),*]) {
                    $($variant => $($path)::+ { $($field: Get::get(input)),* },)*
                    _ => unbuildable::<Self>(),
                }
            }
        }

        impl<$($params)*> Put for $ty {
            fn put(&self, output: &mut Writer) {
                match self {
                    $($($path)::+ { $($field: $name),* } => output.data($variant, &[$($name),*]),)*
                }
            }
        }
    )*};
}
public! {
    [T] Option<T> { 0 0 None {} 1 1 Some { 0: a } }
    [T, E] Result<T, E> { 0 1 Ok { 0: a } 1 1 Err { 0: a } }
    [] Ordering { 0 0 Self::Less {} 1 0 Self::Equal {} 2 0 Self::Greater {} }
    [T] Bound<T> { 0 1 Self::Included { 0: a } 1 1 Self::Excluded { 0: a } 2 0 Self::Unbounded {} }
    [B, C] ControlFlow<B, C> { 0 1 Self::Continue { 0: a } 1 1 Self::Break { 0: a } }
    [T] Range<T> { 0 2 Self { start: a, end: b } }
    [T] RangeFrom<T> { 0 1 Self { start: a } }
    [T] RangeTo<T> { 0 1 Self { end: a } }
    [T] RangeToInclusive<T> { 0 1 Self { end: a } }
    [] RangeFull { 0 0 Self {} }
    [T] Wrapping<T> { 0 1 Self { 0: a } }
    [T] Reverse<T> { 0 1 Self { 0: a } }
    [T: ?Sized] PhantomData<T> { 0 0 Self {} }
    [] fmt::Error { 0 0 Self {} }
}

/// Types that are made from the fields of their models, if those are of a value that exists.
macro_rules! built {
    ($([$($params:tt)*] $ty:ty = |$fields:pat_param| $of:ty => $value:expr;)*) => {$(
        impl<$($params)*> Get for $ty {
            fn get(input: &mut Reader) -> Self {
                let $fields = <$of>::get(input) else { unbuildable::<Self>() };
                $value
            }
        }
    )*};
}
built! {
    [] String = |(text,)| (Box<str>,) => text.into();
    [T] VecDeque<T> = |(items,)| (Vec<T>,) => items.into();
    [T: ?Sized] Rc<T> = |(value,)| (Box<T>,) => value.into();
    [T] RangeInclusive<T> = |(start, end, false)| (T, T, bool) => start..=end;
    [] Duration = |(nanos,)| (u128,) => Duration::from_nanos_u128(nanos);
    ['a, T] slice::Iter<'a, T> = |(items, 0)| (&'a [T], usize) => items.iter();
    [T] vec::IntoIter<T> = |(items, 0)| (Vec<T>, usize) => items.into_iter();
    ['a] str::CharIndices<'a> = |(text, 0)| (&'a str, usize) => text.char_indices();
    ['a] str::Chars<'a> = |((text, 0),)| ((&'a str, usize),) => text.chars();
}

/// Types that the logic cannot look into, and that have no `Default`.
macro_rules! opaque {
    ($($ty:ty = $value:expr;)*) => {$(
        impl Get for $ty {
            fn get(input: &mut Reader) -> Self {
                if input.unknown() { $value } else { unbuildable::<Self>() }
            }
        }
    )*};
}
opaque! {
    Instant = Instant::now();
    SystemTime = SystemTime::UNIX_EPOCH;
    io::Error = io::ErrorKind::Other.into();
}

macro_rules! shown {
    ($([$($params:tt)*] $ty:ty = |$this:ident| $field:expr;)*) => {$(
        impl<$($params)*> Put for $ty {
            fn put(&self, output: &mut Writer) {
                let $this = self;
                output.data(0, &[&$field])
            }
        }
    )*};
}
shown! {
    [] String = |text| text.as_str();
    [T] VecDeque<T> = |queue| queue.iter().take(1 << 16).collect::<Vec<_>>();
    [T: ?Sized] Rc<T> = |shared| &**shared;
    [] Duration = |time| time.as_nanos();
}

impl<T> Put for RangeInclusive<T> {
    fn put(&self, output: &mut Writer) {
        struct Private;
        output.data(0, &[self.start(), self.end(), &Private])
    }
}

macro_rules! non_zero {
    ($($ty:ty)*) => {$(
        built!([] NonZero<$ty> = |(number,)| ($ty,) => NonZero::new(number).unwrap_or_else(|| unbuildable::<Self>()););
        shown!([] NonZero<$ty> = |number| NonZero::get(*number););
    )*};
}
non_zero!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
