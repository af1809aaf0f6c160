//! Comparing and searching slices.

use core::cmp::Ordering;

use rustydl_contracts::*;

use crate::intrinsics::{PlainEq, identical, length, part};
use crate::num::Integer;

fn eq<A: PartialEq<B>, B>(a: &[A], b: &[B]) -> bool {
    let _ = <[A] as PartialEq<[B]>>::eq;
    if length(a) != length(b) {
        return false;
    }
    for i in 0..length(a) {
        if a[i] != b[i] {
            return false;
        }
    }
    true
}

fn contains<T: PartialEq>(slice: &[T], wanted: &T) -> bool {
    let _ = <[T]>::contains;
    for item in slice {
        if *item == *wanted {
            return true;
        }
    }
    false
}

mod plain {
    use super::*;

    fn eq<T: PartialEq + PlainEq>(a: &[T], b: &[T]) -> bool {
        let _ = <[T] as PartialEq>::eq;
        identical(a, b)
    }

    #[pure]
    #[ensures(result == exists(|k: usize| k < slice.len() && slice[k] === *wanted))]
    fn contains<T: PartialEq + PlainEq>(slice: &[T], wanted: &T) -> bool {
        let _ = <[T]>::contains;
        #[invariant(forall(|k: usize| k < i ==> !(slice[k] === *wanted)))]
        for i in 0..length(slice) {
            if identical(&slice[i], wanted) {
                return true;
            }
        }
        false
    }
}

fn starts_with<T: PartialEq>(slice: &[T], prefix: &[T]) -> bool {
    let _ = <[T]>::starts_with;
    length(prefix) <= length(slice) && *prefix == *part(slice, 0, length(prefix))
}

fn ends_with<T: PartialEq>(slice: &[T], suffix: &[T]) -> bool {
    let _ = <[T]>::ends_with;
    let end = length(slice);
    length(suffix) <= end && *suffix == *part(slice, end - length(suffix), end)
}

fn strip_prefix<'a, T: PartialEq>(slice: &'a [T], prefix: &[T]) -> Option<&'a [T]> {
    let _ = <[T]>::strip_prefix::<[T]>;
    let (middle, end) = (length(prefix), length(slice));
    if middle <= end && *part(slice, 0, middle) == *prefix {
        Some(part(slice, middle, end))
    } else {
        None
    }
}

fn partial_cmp<T: PartialOrd>(a: &[T], b: &[T]) -> Option<Ordering> {
    let _ = <[T] as PartialOrd>::partial_cmp;
    for i in 0..length(a).min(length(b)) {
        match T::partial_cmp(&a[i], &b[i]) {
            Some(Ordering::Equal) => {}
            decided => return decided,
        }
    }
    Some(length(a).cmp(&length(b)))
}

fn cmp<T: Ord>(a: &[T], b: &[T]) -> Ordering {
    let _ = <[T] as Ord>::cmp;
    for i in 0..length(a).min(length(b)) {
        match T::cmp(&a[i], &b[i]) {
            Ordering::Equal => {}
            decided => return decided,
        }
    }
    length(a).cmp(&length(b))
}

#[logic]
pub fn sorted<T: Integer>(slice: &[T]) -> bool {
    formula!(forall(|i: usize, j: usize| i <= j && j < slice.len() ==> int(slice[i]) <= slice[j]))
}

#[pure]
#[ensures(result == sorted(slice))]
fn is_sorted<T: Integer + PartialOrd>(slice: &[T]) -> bool {
    let _ = <[T]>::is_sorted;
    #[invariant(forall(|i: usize, j: usize| i <= j && j < end && j < slice.len() ==> int(slice[i]) <= slice[j]))]
    for end in 1..length(slice) {
        if int(slice[end - 1]) > slice[end] {
            return false;
        }
    }
    true
}

/// Which of several matches is found is not specified, so callers get the contract alone.
#[ensures(match result {
    Ok(i) => i < slice.len() && int(slice[i]) == *wanted,
    Err(i) => i <= slice.len() && (sorted(slice) ==> forall(|k: usize| k < slice.len() ==>
        if k < i { int(slice[k]) < *wanted } else { int(slice[k]) > *wanted })),
})]
fn binary_search<T: Integer + Ord>(slice: &[T], wanted: &T) -> Result<usize, usize> {
    let _ = <[T]>::binary_search;
    if length(slice) == 0 {
        return Err(0);
    }
    let (mut base, mut size) = (0, length(slice));
    #[invariant(size > 0 && base + size <= slice.len())]
    #[invariant(base > 0 ==> int(slice[base]) <= *wanted)]
    #[invariant(sorted(slice) ==> forall(|k: usize| base + size <= k && k < slice.len() ==> int(slice[k]) > *wanted))]
    #[variant(size)]
    while size > 1 {
        let half = size / 2;
        if int(slice[base + half]) <= *wanted {
            base += half;
        }
        size -= half;
    }
    if int(slice[base]) == *wanted {
        Ok(base)
    } else {
        Err(if int(slice[base]) < *wanted { base + 1 } else { base })
    }
}
