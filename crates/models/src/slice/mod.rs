//! Slices: looking at them and dividing them.

mod compare;
mod iter;
mod modify;

use core::ops::{Index, IndexMut};

use rustydl_contracts::Int;

use crate::intrinsics::{PlainClone, elements, length, part, part_mut, same};
use crate::ops::Window;

fn len<T>(slice: &[T]) -> usize {
    let _ = <[T]>::len;
    length(slice)
}

fn is_empty<T>(slice: &[T]) -> bool {
    let _ = <[T]>::is_empty;
    length(slice) == 0
}

/// The bounds of a range, if they lie in order within this length.
pub fn within<R: Window>(range: R, length: usize) -> Option<(usize, usize)> {
    let (start, end) = range.bounds(length);
    if start <= end && end <= length { Some((start.to(), end.to())) } else { None }
}

pub fn bounds<R: Window>(range: R, length: usize) -> (usize, usize) {
    checked_bounds(range.bounds(length), length)
}

/// Likewise for the methods that take any `RangeBounds`.
pub fn bounds_as_written<R: Window>(range: R, length: usize) -> (usize, usize) {
    checked_bounds(range.as_written(length), length)
}

fn checked_bounds((start, end): (Int, Int), length: usize) -> (usize, usize) {
    assert!(start <= end, "the range starts after its end");
    assert!(end <= length, "the range ends out of bounds");
    (start.to(), end.to())
}

/// The methods that exist for shared and for mutable slices.
macro_rules! access {
    ([$($mut:tt)?] $part:ident $trait:ident $index:ident $get:ident $first:ident $last:ident
     $split_at:ident $split_at_checked:ident $split_first:ident $split_last:ident
     $as_trait:ident $as:ident) => {
        fn $index<T>(slice: &$($mut)? [T], index: usize) -> &$($mut)? T {
            let _ = <[T] as $trait<usize>>::$index;
            &$($mut)? slice[index]
        }

        fn $get<T>(slice: &$($mut)? [T], index: usize) -> Option<&$($mut)? T> {
            let _ = <[T]>::$get::<usize>;
            if index < length(slice) { Some(&$($mut)? slice[index]) } else { None }
        }

        mod $index {
            use super::*;

            fn $index<T, R: Window>(slice: &$($mut)? [T], range: R) -> &$($mut)? [T]
            where
                [T]: $trait<R>,
            {
                let _ = <[T] as $trait<R>>::$index;
                let (start, end) = bounds(range, length(slice));
                $part(slice, start, end)
            }

            fn $get<T, R>(slice: &$($mut)? [T], range: R) -> Option<&$($mut)? [T]>
            where
                R: Window + core::slice::SliceIndex<[T]>,
            {
                let _ = <[T]>::$get::<R>;
                let (start, end) = within(range, length(slice))?;
                Some($part(slice, start, end))
            }
        }

        fn $first<T>(slice: &$($mut)? [T]) -> Option<&$($mut)? T> {
            let _ = <[T]>::$first;
            if length(slice) > 0 { Some(&$($mut)? slice[0]) } else { None }
        }

        fn $last<T>(slice: &$($mut)? [T]) -> Option<&$($mut)? T> {
            let _ = <[T]>::$last;
            let end = length(slice);
            if end > 0 { Some(&$($mut)? slice[end - 1]) } else { None }
        }

        fn $split_at<T>(slice: &$($mut)? [T], middle: usize) -> (&$($mut)? [T], &$($mut)? [T]) {
            let _ = <[T]>::$split_at;
            let end = length(slice);
            assert!(middle <= end, "the slice is split out of bounds");
            (same($part(slice, 0, middle)), $part(slice, middle, end))
        }

        fn $split_at_checked<T>(
            slice: &$($mut)? [T],
            middle: usize,
        ) -> Option<(&$($mut)? [T], &$($mut)? [T])> {
            let _ = <[T]>::$split_at_checked;
            if middle <= length(slice) { Some($split_at(slice, middle)) } else { None }
        }

        fn $split_first<T>(slice: &$($mut)? [T]) -> Option<(&$($mut)? T, &$($mut)? [T])> {
            let _ = <[T]>::$split_first;
            let end = length(slice);
            if end > 0 { Some((same(&$($mut)? slice[0]), $part(slice, 1, end))) } else { None }
        }

        fn $split_last<T>(slice: &$($mut)? [T]) -> Option<(&$($mut)? T, &$($mut)? [T])> {
            let _ = <[T]>::$split_last;
            let last = length(slice).checked_sub(1)?;
            Some((same(&$($mut)? slice[last]), $part(slice, 0, last)))
        }

        fn $as<T>(slice: &$($mut)? [T]) -> &$($mut)? [T] {
            let _ = <[T] as $as_trait<[T]>>::$as;
            slice
        }
    };
}
access!([] part Index index get first last split_at split_at_checked split_first split_last
    AsRef as_ref);
access!([mut] part_mut IndexMut index_mut get_mut first_mut last_mut split_at_mut
    split_at_mut_checked split_first_mut split_last_mut AsMut as_mut);

fn to_vec<T: Clone>(slice: &[T]) -> Vec<T> {
    let _ = <[T]>::to_vec;
    slice.iter().cloned().collect()
}

mod plain {
    use super::*;

    fn to_vec<T: Clone + PlainClone>(slice: &[T]) -> Vec<T> {
        let _ = <[T]>::to_vec;
        elements(slice)
    }
}

fn to_owned<T: Clone>(slice: &[T]) -> Vec<T> {
    let _ = <[T] as ToOwned>::to_owned;
    slice.to_vec()
}

macro_rules! concatenations {
    ($($module:ident [$($n:ident)?] $piece:ty;)*) => {$(
        mod $module {
            fn concat<T: Clone $(, const $n: usize)?>(pieces: &[$piece]) -> Vec<T> {
                let _ = <[$piece]>::concat::<T>;
                let mut items = Vec::new();
                for piece in pieces {
                    items.extend_from_slice(&piece[..]);
                }
                items
            }
        }
    )*};
}
concatenations! {
    vectors [] Vec<T>;
    slices [] &[T];
    arrays [N] [T; N];
}
