//! `Vec` is a sequence. Its capacity is not modelled, and allocation is assumed to succeed.

use rustydl_contracts::*;

use crate::intrinsics::{
    ComparedByHand, PlainClone, Watched, appended, elements, empty, grow_to, joined, length, part,
    read, repeated, reserve_for, view, view_mut,
};
use crate::ops::Window;
use crate::unknown::{any, state_after_panic};

/// A vector grows to so many items. The front end finds this function and the next by their names
/// in an instance of a generic function, to check what its proof assumed about `T`.
fn allocate<T>(count: Int) {
    grow_to::<T>(count);
}

/// Room for so many items is asked for at once.
pub(crate) fn request<T>(count: Int) {
    reserve_for::<T>(count);
}

/// Makes an iterator of a struct with the fields `items: Vec<T>` and `position: usize`.
macro_rules! owning_iterator {
    ([$($generics:tt)*] $name:ty) => {
        const _: () = {
            use rustydl_contracts::{Int, int};
            use $crate::intrinsics::read;
            use $crate::iter::{Hint, Indexed, Inert, exact_hint};

            impl<$($generics)*> Iterator for $name {
                type Item = T;
                fn next(&mut self) -> Option<T> {
                    let index = self.position;
                    if index < self.items.len() {
                        self.position = (int(index) + 1).to();
                        Some(read(&self.items[index]))
                    } else {
                        None
                    }
                }
                fn nth(&mut self, n: usize) -> Option<T> {
                    self.position = (int(self.position) + n).min(self.items.len()).to();
                    self.next()
                }
                fn size_hint(&self) -> Hint {
                    exact_hint(self.length())
                }
            }

            impl<$($generics)*> DoubleEndedIterator for $name {
                fn next_back(&mut self) -> Option<T> {
                    if self.position < self.items.len() { self.items.pop() } else { None }
                }
            }

            impl<$($generics)*> ExactSizeIterator for $name {}
            impl<$($generics)*> Inert for $name {}

            impl<$($generics)*> Indexed for $name {
                fn length(&self) -> Int {
                    (int(self.items.len()) - self.position).max(0)
                }
                fn at(self, index: Int) -> T {
                    read(&self.items[(index + self.position).to::<usize>()])
                }
            }
        };
    };
}
pub(crate) use owning_iterator;

pub struct IntoIter<T> {
    items: Vec<T>,
    position: usize,
}
owning_iterator!([T] IntoIter<T>);

impl<T: Clone> Clone for IntoIter<T> {
    fn clone(&self) -> Self {
        IntoIter { items: remaining(&self.items, self.position), position: 0 }
    }
}

/// Clones of the items that an iterator has not given yet.
pub fn remaining<T: Clone>(items: &[T], position: usize) -> Vec<T> {
    part(items, position.min(length(items)), length(items)).to_vec()
}

mod mirror {
    use core::cmp::Ordering;
    use core::ops::{Deref, DerefMut, Index, IndexMut};
    use std::vec::Vec as Real;

    use rustydl_contracts::*;

    use super::IntoIter;
    use crate::intrinsics::{
        Hinting, Watched, check_collected, elements, empty, holds, length, part, part_mut, same,
        view, view_mut,
    };
    use crate::iter::room::Asked;
    use crate::ops::Window;
    use crate::slice::bounds;
    use crate::unknown::state_after_panic;

    pub struct Vec<T>(Real<T>);

    impl<T> Deref for Vec<T> {
        type Target = [T];
        fn deref(&self) -> &[T] {
            view(self)
        }
    }

    impl<T> DerefMut for Vec<T> {
        fn deref_mut(&mut self) -> &mut [T] {
            view_mut(self)
        }
    }

    impl<T> AsRef<[T]> for Vec<T> {
        fn as_ref(&self) -> &[T] {
            view(self)
        }
    }

    impl<T> AsMut<[T]> for Vec<T> {
        fn as_mut(&mut self) -> &mut [T] {
            view_mut(self)
        }
    }

    impl<T> Index<usize> for Vec<T> {
        type Output = T;
        fn index(&self, index: usize) -> &T {
            &view::<_, [T]>(self)[index]
        }
    }

    impl<T> IndexMut<usize> for Vec<T> {
        fn index_mut(&mut self, index: usize) -> &mut T {
            &mut view_mut::<_, [T]>(self)[index]
        }
    }

    impl<T, R: Window> Index<R> for Vec<T> {
        type Output = [T];
        fn index(&self, range: R) -> &[T] {
            let (start, end) = bounds(range, length::<T>(view(self)));
            part(view(self), start, end)
        }
    }

    impl<T, R: Window> IndexMut<R> for Vec<T> {
        fn index_mut(&mut self, range: R) -> &mut [T] {
            let (start, end) = bounds(range, length::<T>(view(self)));
            part_mut(view_mut(self), start, end)
        }
    }

    impl<T> Default for Vec<T> {
        fn default() -> Self {
            same(empty::<T>())
        }
    }

    impl<T: Clone> Clone for Vec<T> {
        fn clone(&self) -> Self {
            same(view::<_, [T]>(self).to_vec())
        }
    }

    impl<T: Clone> From<&[T]> for Vec<T> {
        fn from(slice: &[T]) -> Self {
            same(slice.to_vec())
        }
    }

    impl<T, const N: usize> From<[T; N]> for Vec<T> {
        fn from(array: [T; N]) -> Self {
            same(elements(&array))
        }
    }

    impl<T> FromIterator<T> for Vec<T> {
        fn from_iter<I: IntoIterator<Item = T>>(source: I) -> Self {
            let iter = source.into_iter();
            check_collected::<I::IntoIter>();
            when!(Watched<I::IntoIter>, state_after_panic, ());
            same(match holds::<Hinting<I::IntoIter>>() {
                true => gather(Asked::by_new_vector(iter)),
                false => {
                    super::request::<T>(int(iter.size_hint().0));
                    gather(iter)
                }
            })
        }
    }

    #[terminates]
    fn gather<I: Iterator>(iter: I) -> Real<I::Item> {
        let mut items = empty();
        #[invariant(items.len() == iterations())]
        for item in iter {
            items.push(item);
        }
        items
    }

    impl<T> Extend<T> for Vec<T> {
        fn extend<I: IntoIterator<Item = T>>(&mut self, source: I) {
            let iter = source.into_iter();
            check_collected::<I::IntoIter>();
            when!(Watched<I::IntoIter>, state_after_panic, ());
            let mut more = match holds::<Hinting<I::IntoIter>>() {
                true => gather(Asked::by_old_vector(iter, self.len())),
                false => {
                    super::request::<T>(int(self.len()) + iter.size_hint().0);
                    gather(iter)
                }
            };
            same::<_, &mut Real<T>>(self).append(&mut more);
        }
    }

    impl<'a, T: Copy + 'a> Extend<&'a T> for Vec<T> {
        fn extend<I: IntoIterator<Item = &'a T>>(&mut self, source: I) {
            self.extend(source.into_iter().cloned());
        }
    }

    impl<T> IntoIterator for Vec<T> {
        type Item = T;
        type IntoIter = IntoIter<T>;
        fn into_iter(self) -> IntoIter<T> {
            IntoIter { items: same(self), position: 0 }
        }
    }

    impl<'a, T> IntoIterator for &'a Vec<T> {
        type Item = &'a T;
        type IntoIter = core::slice::Iter<'a, T>;
        fn into_iter(self) -> Self::IntoIter {
            <[T]>::iter(view(self))
        }
    }

    impl<'a, T> IntoIterator for &'a mut Vec<T> {
        type Item = &'a mut T;
        type IntoIter = core::slice::IterMut<'a, T>;
        fn into_iter(self) -> Self::IntoIter {
            <[T]>::iter_mut(view_mut(self))
        }
    }

    fn partial_cmp<T: PartialOrd>(a: &Real<T>, b: &Real<T>) -> Option<Ordering> {
        let _ = <Real<T> as PartialOrd>::partial_cmp;
        <[T]>::partial_cmp(a, b)
    }

    fn cmp<T: Ord>(a: &Real<T>, b: &Real<T>) -> Ordering {
        let _ = <Real<T> as Ord>::cmp;
        <[T]>::cmp(a, b)
    }
}

fn new<T>() -> Vec<T> {
    let _ = Vec::<T>::new;
    empty()
}

fn with_capacity<T>(capacity: usize) -> Vec<T> {
    let _ = Vec::<T>::with_capacity;
    request::<T>(int(capacity));
    empty()
}

#[terminates]
fn from_elem<T: Clone>(item: T, n: usize) -> Vec<T> {
    let _ = std::vec::from_elem::<T>;
    request::<T>(int(n));
    let mut items = empty();
    #[invariant(items.len() == iterations())]
    for _ in 1..n {
        items.push(item.clone());
    }
    if n > 0 {
        items.push(item);
    }
    items
}

mod plain {
    use super::*;

    fn from_elem<T: Clone + PlainClone>(item: T, n: usize) -> Vec<T> {
        let _ = std::vec::from_elem::<T>;
        request::<T>(int(n));
        allocate::<T>(int(n));
        repeated(item, n)
    }
}

/// `std` may clone the items of the first round.
#[terminates]
fn repeat<T: Copy + PlainClone>(part: &[T], times: usize) -> Vec<T> {
    let _ = <[T]>::repeat;
    request::<T>(int(part.len()) * times);
    let mut items = empty();
    if !part.is_empty() {
        #[invariant(items.len() == iterations() * part.len())]
        for _ in 0..times {
            items.append(&mut elements(part));
        }
    }
    items
}

fn len<T>(items: &Vec<T>) -> usize {
    let _ = Vec::<T>::len;
    length::<T>(view(items))
}

fn is_empty<T>(items: &Vec<T>) -> bool {
    let _ = Vec::<T>::is_empty;
    length::<T>(view(items)) == 0
}

fn capacity<T>(items: &Vec<T>) -> usize {
    let _ = Vec::<T>::capacity;
    items.len().max(any())
}

fn reserve<T>(items: &mut Vec<T>, more: usize) {
    let _ = Vec::<T>::reserve;
    request::<T>(int(items.len()) + more);
}

fn reserve_exact<T>(items: &mut Vec<T>, more: usize) {
    let _ = Vec::<T>::reserve_exact;
    request::<T>(int(items.len()) + more);
}

fn shrink_to_fit<T>(_: &mut Vec<T>) {
    let _ = Vec::<T>::shrink_to_fit;
}

fn as_slice<T>(items: &Vec<T>) -> &[T] {
    let _ = Vec::<T>::as_slice;
    view(items)
}

fn as_mut_slice<T>(items: &mut Vec<T>) -> &mut [T] {
    let _ = Vec::<T>::as_mut_slice;
    view_mut(items)
}

fn into_boxed_slice<T>(items: Vec<T>) -> Box<[T]> {
    let _ = Vec::<T>::into_boxed_slice;
    read(view(&items))
}

fn copy<T>(items: &Vec<T>, start: usize, end: usize) -> Vec<T> {
    elements(part(view(items), start, end))
}

fn push<T>(items: &mut Vec<T>, item: T) {
    let _ = Vec::<T>::push;
    allocate::<T>(int(items.len()) + 1);
    *items = appended(read(items), item);
}

fn pop<T>(items: &mut Vec<T>) -> Option<T> {
    let _ = Vec::<T>::pop;
    let end = length::<T>(view(items));
    if end == 0 {
        return None;
    }
    let last = (int(end) - 1).to();
    let item = read(&items[last]);
    *items = elements(part(view(items), 0, last));
    Some(item)
}

fn append<T>(items: &mut Vec<T>, more: &mut Vec<T>) {
    let _ = Vec::<T>::append;
    allocate::<T>(int(items.len()) + more.len());
    *items = joined(read(items), read(more));
    *more = empty();
}

fn extend_from_slice<T: Clone>(items: &mut Vec<T>, more: &[T]) {
    let _ = Vec::<T>::extend_from_slice;
    when!(Watched<core::iter::Cloned<core::slice::Iter<T>>>, state_after_panic, ());
    items.append(&mut more.to_vec());
}

fn insert<T>(items: &mut Vec<T>, index: usize, item: T) {
    let _ = Vec::<T>::insert;
    let end = items.len();
    assert!(index <= end, "the insertion is out of bounds");
    allocate::<T>(int(end) + 1);
    *items = joined(appended(copy(items, 0, index), item), copy(items, index, end));
}

fn remove<T>(items: &mut Vec<T>, index: usize) -> T {
    let _ = Vec::<T>::remove;
    let item = read(&items[index]);
    *items = joined(copy(items, 0, index), copy(items, index + 1, items.len()));
    item
}

fn swap_remove<T>(items: &mut Vec<T>, index: usize) -> T {
    let _ = Vec::<T>::swap_remove;
    let item = read(&items[index]);
    let last = items.len() - 1;
    items[index] = read(&items[last]);
    *items = copy(items, 0, last);
    item
}

fn clear<T>(items: &mut Vec<T>) {
    let _ = Vec::<T>::clear;
    *items = empty();
}

fn truncate<T>(items: &mut Vec<T>, end: usize) {
    let _ = Vec::<T>::truncate;
    if end < items.len() {
        *items = copy(items, 0, end);
    }
}

fn split_off<T>(items: &mut Vec<T>, middle: usize) -> Vec<T> {
    let _ = Vec::<T>::split_off;
    assert!(middle <= items.len(), "the vector is split out of bounds");
    let back = copy(items, middle, items.len());
    *items = copy(items, 0, middle);
    back
}

fn resize<T: Clone>(items: &mut Vec<T>, end: usize, item: T) {
    let _ = Vec::<T>::resize;
    if end > items.len() {
        request::<T>(int(end));
        items.append(&mut std::vec::from_elem(item, end - items.len()));
    } else {
        items.truncate(end);
    }
}

#[terminates]
fn resize_with<T, F: FnMut() -> T>(items: &mut Vec<T>, end: usize, mut make: F) {
    let _ = Vec::<T>::resize_with::<F>;
    state_after_panic(());
    if end > items.len() {
        request::<T>(int(end));
    }
    let mut more = empty();
    #[invariant(more.len() == iterations())]
    for _ in items.len()..end {
        more.push(make());
    }
    items.append(&mut more);
    items.truncate(end);
}

#[terminates]
fn retain_mut<T, F: FnMut(&mut T) -> bool>(items: &mut Vec<T>, mut keep: F) {
    let _ = Vec::<T>::retain_mut::<F>;
    state_after_panic(());
    let mut kept = empty();
    #[invariant(kept.len() <= iterations())]
    for mut item in read(items) {
        if keep(&mut item) {
            kept.push(item);
        }
    }
    *items = kept;
}

#[terminates]
fn retain<T, F: FnMut(&T) -> bool>(items: &mut Vec<T>, mut keep: F) {
    let _ = Vec::<T>::retain::<F>;
    state_after_panic(());
    let mut kept = empty();
    #[invariant(kept.len() <= iterations())]
    for item in read(items) {
        if keep(&item) {
            kept.push(item);
        }
    }
    *items = kept;
}

#[terminates]
fn dedup<T: PartialEq>(items: &mut Vec<T>) {
    let _ = Vec::<T>::dedup;
    when!(ComparedByHand<T>, state_after_panic, ());
    let mut kept: Vec<T> = empty();
    #[invariant(kept.len() <= iterations() && (iterations() > 0 ==> kept.len() > 0))]
    for item in read(items) {
        if !matches!(kept.last(), Some(last) if item == *last) {
            kept.push(item);
        }
    }
    *items = kept;
}

fn pop_if<T, F: FnOnce(&mut T) -> bool>(items: &mut Vec<T>, test: F) -> Option<T> {
    let _ = crate::intrinsics::second::<F, _, _>(Vec::<T>::pop_if);
    if test(items.last_mut()?) { items.pop() } else { None }
}

/// The items are removed at once; only `mem::forget`, which has no model, could tell.
pub struct Drain<'a, T> {
    items: Vec<T>,
    position: usize,
    borrow: core::marker::PhantomData<&'a ()>,
}
owning_iterator!([T] Drain<'_, T>);

fn drain<T, R: Window + core::ops::RangeBounds<usize>>(
    items: &mut Vec<T>,
    range: R,
) -> Drain<'_, T> {
    let _ = Vec::<T>::drain::<R>;
    let (start, end) = crate::slice::bounds_as_written(range, items.len());
    let drained = copy(items, start, end);
    *items = joined(copy(items, 0, start), copy(items, end, items.len()));
    Drain { items: drained, position: 0, borrow: core::marker::PhantomData }
}
