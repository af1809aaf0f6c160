use core::ops as real;

use rustydl_contracts::{Int, int};

use crate::intrinsics::{self, same};
use crate::iter::{Indexed, Inert, exact_hint};
use crate::num::{Integer, checked};

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Range<T> {
    pub start: T,
    pub end: T,
}

#[derive(Clone, PartialEq, Eq)]
pub struct RangeInclusive<T> {
    start: T,
    end: T,
    exhausted: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub struct RangeFrom<T> {
    pub start: T,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RangeTo<T> {
    pub end: T,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RangeToInclusive<T> {
    pub end: T,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RangeFull;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bound<T> {
    Included(T),
    Excluded(T),
    Unbounded,
}

macro_rules! contains {
    ($($range:ident |$self:ident, $item:ident| $test:expr;)*) => {$(
        impl<T: PartialOrd> $range<T> {
            fn contains<U: ?Sized + PartialOrd<T>>(&$self, $item: &U) -> bool
            where
                T: PartialOrd<U>,
            {
                let _ = real::$range::<T>::contains::<U>;
                $test
            }
        }
    )*};
}
contains! {
    Range |self, item| self.start <= *item && *item < self.end;
    RangeFrom |self, item| self.start <= *item;
    RangeTo |self, item| *item < self.end;
    RangeToInclusive |self, item| *item <= self.end;
    RangeInclusive |self, item| {
        self.start <= *item && if self.exhausted { *item < self.end } else { *item <= self.end }
    };
}

impl<T: PartialOrd> Range<T> {
    fn is_empty(&self) -> bool {
        let _ = real::Range::<T>::is_empty;
        !(self.start < self.end)
    }
}

impl<T> RangeInclusive<T> {
    fn new(start: T, end: T) -> Self {
        let _ = real::RangeInclusive::<T>::new;
        RangeInclusive { start, end, exhausted: false }
    }

    fn start(&self) -> &T {
        let _ = real::RangeInclusive::<T>::start;
        &self.start
    }

    fn end(&self) -> &T {
        let _ = real::RangeInclusive::<T>::end;
        &self.end
    }

    fn into_inner(self) -> (T, T) {
        let _ = real::RangeInclusive::<T>::into_inner;
        (self.start, self.end)
    }

    fn is_empty(&self) -> bool
    where
        T: PartialOrd,
    {
        let _ = real::RangeInclusive::<T>::is_empty;
        self.exhausted || !(self.start <= self.end)
    }
}

impl<T: Integer> Iterator for Range<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let item = self.start;
        if intrinsics::lt(item, self.end) {
            self.start = (int(item) + 1).to();
            Some(item)
        } else {
            None
        }
    }

    fn nth(&mut self, n: usize) -> Option<T> {
        self.start = (int(self.start) + n).min(self.end).to();
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        exact_hint(self.length())
    }
}

impl<T: Integer> DoubleEndedIterator for Range<T> {
    fn next_back(&mut self) -> Option<T> {
        if intrinsics::lt(self.start, self.end) {
            self.end = (int(self.end) - 1).to();
            Some(self.end)
        } else {
            None
        }
    }

    fn nth_back(&mut self, n: usize) -> Option<T> {
        self.end = (int(self.end) - n).max(self.start).to();
        self.next_back()
    }
}

impl<T: Integer> ExactSizeIterator for Range<T> {}
impl<T: Integer> Inert for Range<T> {}

impl<T: Integer> Indexed for Range<T> {
    fn length(&self) -> Int {
        (int(self.end) - self.start).max(0)
    }

    fn at(self, index: Int) -> T {
        (index + self.start).to()
    }
}

impl<T: Integer> Iterator for RangeInclusive<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let item = self.start;
        if self.exhausted || intrinsics::gt(item, self.end) {
            return None;
        }
        if intrinsics::lt(item, self.end) {
            self.start = (int(item) + 1).to();
        } else {
            self.exhausted = true;
        }
        Some(item)
    }

    fn nth(&mut self, n: usize) -> Option<T> {
        if self.length() > n {
            self.start = (int(self.start) + n).to();
        } else if self.length() > 0 {
            (self.start, self.exhausted) = (self.end, true);
        }
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        exact_hint(self.length())
    }
}

impl<T: Integer> DoubleEndedIterator for RangeInclusive<T> {
    fn next_back(&mut self) -> Option<T> {
        let item = self.end;
        if self.exhausted || intrinsics::gt(self.start, item) {
            return None;
        }
        if intrinsics::lt(self.start, item) {
            self.end = (int(item) - 1).to();
        } else {
            self.exhausted = true;
        }
        Some(item)
    }
}

impl<T: Integer> ExactSizeIterator for RangeInclusive<T> {}
impl<T: Integer> Inert for RangeInclusive<T> {}

impl<T: Integer> Indexed for RangeInclusive<T> {
    fn length(&self) -> Int {
        if self.exhausted { int(0) } else { (int(self.end) - self.start + 1).max(0) }
    }

    fn at(self, index: Int) -> T {
        (index + self.start).to()
    }
}

impl<T: Integer> Iterator for RangeFrom<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let item = self.start;
        self.start = intrinsics::add(item, intrinsics::cast::<u8, T>(1));
        Some(item)
    }

    fn nth(&mut self, n: usize) -> Option<T> {
        self.start = checked(int(self.start) + n + 1);
        Some((int(self.start) - 1).to())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}

/// A range of indices.
pub trait Window: Sized {
    /// The first index and the one after the last, in a sequence of this length.
    fn bounds(self, length: usize) -> (Int, Int);

    /// The same, from `start_bound` and `end_bound`.
    fn as_written(self, length: usize) -> (Int, Int) {
        self.bounds(length)
    }
}

macro_rules! windows {
    ($($range:ty: |$self:ident, $length:pat_param| $bounds:expr;)*) => {$(
        impl Window for $range {
            fn bounds($self, $length: usize) -> (Int, Int) {
                $bounds
            }
        }
    )*};
}
windows! {
    real::Range<usize>: |self, _| (int(self.start), int(self.end));
    real::RangeFrom<usize>: |self, length| (int(self.start), int(length));
    real::RangeTo<usize>: |self, _| (int(0), int(self.end));
    real::RangeToInclusive<usize>: |self, _| (int(0), int(self.end) + 1);
    real::RangeFull: |self, length| (int(0), int(length));
}

/// Once it is exhausted, it is empty: after its end as an index, and at its end as bounds.
impl Window for real::RangeInclusive<usize> {
    fn bounds(self, _: usize) -> (Int, Int) {
        let range: RangeInclusive<usize> = same(self);
        let end = int(range.end) + 1;
        (if range.exhausted { end } else { int(range.start) }, end)
    }

    fn as_written(self, _: usize) -> (Int, Int) {
        let range: RangeInclusive<usize> = same(self);
        (int(range.start), if range.exhausted { int(range.end) } else { int(range.end) + 1 })
    }
}

/// Characters count on across the gap of the surrogates.
mod characters {
    use super::*;

    fn number(c: char) -> Int {
        if (c as u32) < 0xd800 { int(c as u32) } else { int(c as u32) - 0x800 }
    }

    /// A number beyond the last character stands for that.
    fn numbered(number: Int) -> char {
        let code = if number < 0xd800 { number } else { (number + 0x800).min(0x10_ffff) };
        intrinsics::character(code.to())
    }

    impl Iterator for RangeInclusive<char> {
        type Item = char;

        fn next(&mut self) -> Option<char> {
            let item = self.start;
            if self.exhausted || item > self.end {
                return None;
            }
            if item < self.end {
                self.start = numbered(number(item) + 1);
            } else {
                self.exhausted = true;
            }
            Some(item)
        }

        fn size_hint(&self) -> (usize, Option<usize>) {
            exact_hint(self.length())
        }
    }

    impl Indexed for RangeInclusive<char> {
        fn length(&self) -> Int {
            if self.exhausted { int(0) } else { (number(self.end) - number(self.start) + 1).max(0) }
        }

        fn at(self, index: Int) -> char {
            numbered(number(self.start) + index)
        }
    }
}
