//! Changing the elements of a slice.

use rustydl_contracts::*;

use super::bounds_as_written;
#[allow(unused_imports, reason = "used in contracts")]
use super::compare::sorted;
use crate::intrinsics::{
    PlainClone, Sizeless, Stateless, elements, joined, length, overwrite, part, part_mut, read,
    repeated,
};
use crate::num::Integer;
use crate::ops::Window;
use crate::unknown::{either, state_after_panic};

fn swap<T>(slice: &mut [T], i: usize, j: usize) {
    let _ = <[T]>::swap;
    let first = read(&slice[i]);
    slice[i] = read(&slice[j]);
    slice[j] = first;
}

#[ensures(forall(|k: usize| k < slice.len() ==> slice[k] === old(slice[slice.len() - 1 - k])))]
fn reverse<T>(slice: &mut [T]) {
    let _ = <[T]>::reverse;
    let before = elements(slice);
    let end = length(slice);
    #[invariant(forall(|k: usize| k < i ==> slice[k] === before[end - 1 - k]))]
    for i in 0..end {
        slice[i] = read(&before[end - 1 - i]);
    }
}

fn rotate_left<T>(slice: &mut [T], middle: usize) {
    let _ = <[T]>::rotate_left;
    let (front, back) = slice.split_at(middle);
    let rotated = joined(elements(back), elements(front));
    overwrite(slice, rotated);
}

fn rotate_right<T>(slice: &mut [T], amount: usize) {
    let _ = <[T]>::rotate_right;
    assert!(amount <= length(slice), "the slice is rotated by more than its length");
    rotate_left(slice, length(slice) - amount);
}

fn copy_from_slice<T: Copy>(slice: &mut [T], source: &[T]) {
    let _ = <[T]>::copy_from_slice;
    assert!(length(slice) == length(source), "the slices differ in length");
    overwrite(slice, elements(source));
}

fn swap_with_slice<T>(slice: &mut [T], other: &mut [T]) {
    let _ = <[T]>::swap_with_slice;
    assert!(length(slice) == length(other), "the slices differ in length");
    let before = elements(slice);
    overwrite(slice, elements(other));
    overwrite(other, before);
}

fn copy_within<T: Copy, R>(slice: &mut [T], source: R, target: usize)
where
    R: Window + core::ops::RangeBounds<usize>,
{
    let _ = <[T]>::copy_within::<R>;
    let (start, end) = bounds_as_written(source, length(slice));
    assert!(target <= length(slice) - (end - start), "the copy ends out of bounds");
    let copy = elements(part(slice, start, end));
    overwrite(part_mut(slice, target, target + (end - start)), copy);
}

fn fill<T: Clone + PlainClone>(slice: &mut [T], value: T) {
    let _ = <[T]>::fill;
    overwrite(slice, repeated(value, length(slice)));
}

fn fill_with<T, F: FnMut() -> T>(slice: &mut [T], mut make: F) {
    let _ = <[T]>::fill_with::<F>;
    for item in slice {
        *item = make();
    }
}

fn clone_from_slice<T: Clone + PlainClone>(slice: &mut [T], source: &[T]) {
    let _ = <[T]>::clone_from_slice;
    assert!(length(slice) == length(source), "the slices differ in length");
    overwrite(slice, elements(source));
}

fn sort<T: Integer + Ord>(slice: &mut [T]) {
    let _ = <[T]>::sort;
    sort_integers(slice);
}

fn sort_unstable<T: Integer + Ord>(slice: &mut [T]) {
    let _ = <[T]>::sort_unstable;
    sort_integers(slice);
}

#[ensures(sorted(slice))]
#[ensures(forall(|i: usize| i < slice.len() ==> exists(|j: usize| j < slice.len() && slice[i] === old(slice[j]))))]
#[ensures(forall(|j: usize| j < slice.len() ==> exists(|i: usize| i < slice.len() && slice[i] === old(slice[j]))))]
fn sort_integers<T: Integer>(slice: &mut [T]) {
    for end in 1..length(slice) {
        let mut i = end;
        while i > 0 && int(slice[i - 1]) > slice[i] {
            swap(slice, i - 1, i);
            i -= 1;
        }
    }
}

/// Values without size are not compared.
fn may_compare_nothing(_: ()) -> bool {
    either()
}

macro_rules! sorts_by_key {
    ($($name:ident)*) => {$(
        #[terminates]
        fn $name<T, K: Integer + Ord, F: Stateless + FnMut(&T) -> K>(slice: &mut [T], mut key: F) {
            let _ = <[T]>::$name::<K, F>;
            state_after_panic(());
            if length(slice) > 1 {
                if !when!(Sizeless<T>, may_compare_nothing, ()) {
                    // Each element is compared at least once, so these are the panics of the sort.
                    #[invariant(true)]
                    for item in &*slice {
                        key(item);
                    }
                }
                order_by(slice, &key);
            }
        }
    )*};
}
sorts_by_key!(sort_by_key sort_unstable_by_key);

#[ensures(forall(|i: usize, j: usize| i <= j && j < slice.len() ==> int(read(key)(&slice[i])) <= read(key)(&slice[j])))]
#[ensures(forall(|i: usize| i < slice.len() ==> exists(|j: usize| j < slice.len() && slice[i] === old(slice[j]))))]
#[ensures(forall(|j: usize| j < slice.len() ==> exists(|i: usize| i < slice.len() && slice[i] === old(slice[j]))))]
fn order_by<T, K: Integer, F: FnMut(&T) -> K>(slice: &mut [T], key: &F) {
    for end in 1..length(slice) {
        let mut i = end;
        while i > 0 && int(read(key)(&slice[i - 1])) > read(key)(&slice[i]) {
            swap(slice, i - 1, i);
            i -= 1;
        }
    }
}
