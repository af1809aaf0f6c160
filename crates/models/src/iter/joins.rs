//! Adapters that join iterators or look ahead.

use rustydl_contracts::{Int, int};

use super::{Hint, Indexed, Inert};
use crate::intrinsics::{Arrays, Unfused, check_joined, fixed_length, holds};
use crate::unknown::{any, undecided};

/// A half that has run out is `None`.
#[derive(Clone)]
pub struct Chain<A, B>(Option<A>, Option<B>);

fn chain<A: Iterator, B: IntoIterator<Item = A::Item>>(a: A, b: B) -> Chain<A, B::IntoIter> {
    let _ = A::chain::<B>;
    Chain(Some(a), Some(b.into_iter()))
}

/// `nth` from one end: item by item through the near half, and with a jump in the far one.
macro_rules! across {
    ($name:ident $next:ident $near:tt $far:tt) => {
        fn $name(&mut self, n: usize) -> Option<A::Item> {
            check_joined::<Self>();
            let mut rest = n;
            if let Some(near) = &mut self.$near {
                for passed in 0..=n {
                    match near.$next() {
                        Some(item) if passed == n => return Some(item),
                        Some(_) => {}
                        None => {
                            rest = n - passed;
                            break;
                        }
                    }
                }
            }
            self.$near = None;
            self.$far.as_mut()?.$name(rest)
        }
    };
}

impl<A: Iterator, B: Iterator<Item = A::Item>> Iterator for Chain<A, B> {
    type Item = A::Item;
    across!(nth next 0 1);
    fn next(&mut self) -> Option<A::Item> {
        if let Some(item) = self.0.as_mut().and_then(A::next) {
            return Some(item);
        }
        self.0 = None;
        self.1.as_mut()?.next()
    }
    fn size_hint(&self) -> Hint {
        let a = self.0.as_ref().map_or((0, Some(0)), A::size_hint);
        let b = self.1.as_ref().map_or((0, Some(0)), B::size_hint);
        let most = if let (Some(a), Some(b)) = (a.1, b.1) { a.checked_add(b) } else { None };
        (a.0.saturating_add(b.0), most)
    }
}

impl<A: DoubleEndedIterator, B> DoubleEndedIterator for Chain<A, B>
where
    B: DoubleEndedIterator + Iterator<Item = A::Item>,
{
    across!(nth_back next_back 1 0);
    fn next_back(&mut self) -> Option<A::Item> {
        if let Some(item) = self.1.as_mut().and_then(B::next_back) {
            return Some(item);
        }
        self.1 = None;
        self.0.as_mut()?.next_back()
    }
}

fn length_of<I: Indexed>(half: &Option<I>) -> Int {
    if let Some(iter) = half { iter.length() } else { int(0) }
}

impl<A: Inert, B: Inert + Iterator<Item = A::Item>> Inert for Chain<A, B> {}

impl<A: Indexed, B: Indexed + Iterator<Item = A::Item>> Indexed for Chain<A, B> {
    fn length(&self) -> Int {
        length_of(&self.0) + length_of(&self.1)
    }
    fn at(self, index: Int) -> A::Item {
        let first = length_of(&self.0);
        if index < first { self.0.unwrap().at(index) } else { self.1.unwrap().at(index - first) }
    }
}

pub struct Peekable<I: Iterator> {
    iter: I,
    peeked: Option<Option<I::Item>>,
}

fn peekable<I: Iterator>(iter: I) -> Peekable<I> {
    let _ = I::peekable;
    Peekable { iter, peeked: None }
}

impl<I: Iterator> Peekable<I> {
    fn peek(&mut self) -> Option<&I::Item> {
        let _ = core::iter::Peekable::<I>::peek;
        let item = self.next();
        self.peeked.insert(item).as_ref()
    }
}

impl<I: Iterator> Iterator for Peekable<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        if let Some(item) = self.peeked.take() { item } else { self.iter.next() }
    }
    fn nth(&mut self, n: usize) -> Option<I::Item> {
        match self.peeked.take() {
            Some(Some(_)) if n > 0 => self.iter.nth(n - 1),
            Some(item) => item,
            None => self.iter.nth(n),
        }
    }
    fn size_hint(&self) -> Hint {
        let held = match self.peeked {
            Some(None) => return (0, Some(0)),
            Some(Some(_)) => 1,
            None => 0,
        };
        let (least, most) = self.iter.size_hint();
        let most = if let Some(most) = most { most.checked_add(held) } else { None };
        (least.saturating_add(held), most)
    }
}

/// What `next` does in `Flatten` and `FlatMap`. The outer iterator is dropped once it has run out.
fn next_inner<I: Iterator<Item = U>, U: IntoIterator>(
    outer: &mut Option<I>,
    inner: &mut Option<U::IntoIter>,
) -> Option<U::Item> {
    check_joined::<U::IntoIter>();
    // `std` asks the outer again if its type claims to be fused.
    let _ = outer.is_none() && when!(Unfused<I>, undecided, ());
    loop {
        if let Some(items) = inner
            && let Some(item) = items.next()
        {
            return Some(item);
        }
        *inner = None;
        let Some(items) = outer.as_mut()?.next() else {
            *outer = None;
            return None;
        };
        *inner = Some(items.into_iter());
    }
}

/// To advance by nothing, `std` looks for a first item, and does not mind if there is none.
fn nth_inner<I: Iterator<Item = U>, U: IntoIterator>(
    outer: &mut Option<I>,
    inner: &mut Option<U::IntoIter>,
    n: usize,
) -> Option<U::Item> {
    let Some(mut item) = next_inner(outer, inner) else {
        when!(Unfused<I>, undecided, ());
        return None;
    };
    for _ in 0..n {
        item = next_inner(outer, inner)?;
    }
    Some(item)
}

/// Only the lower bound is modelled. It counts the items to come where those are arrays.
fn inner_hint<I: Iterator<Item = U>, U: IntoIterator>(
    outer: &Option<I>,
    inner: &Option<U::IntoIter>,
) -> Hint {
    let least = if let Some(items) = inner { items.size_hint().0 } else { 0 };
    let _ = outer.is_none() && when!(Unfused<I>, undecided, ());
    let to_come = if let Some(outer) = outer { outer.size_hint().0 } else { 0 };
    let least = match fixed_length::<U>() {
        0 if holds::<Arrays<U>>() => any(),
        length => to_come.saturating_mul(length).saturating_add(least),
    };
    (least, any())
}

pub struct Flatten<I: Iterator>(Option<I>, Option<<I::Item as IntoIterator>::IntoIter>)
where
    I::Item: IntoIterator;

fn flatten<I: Iterator>(iter: I) -> Flatten<I>
where
    I::Item: IntoIterator,
{
    let _ = I::flatten;
    Flatten(Some(iter), None)
}

impl<I: Iterator<Item = U>, U: IntoIterator> Iterator for Flatten<I> {
    type Item = U::Item;
    fn next(&mut self) -> Option<U::Item> {
        next_inner(&mut self.0, &mut self.1)
    }
    fn nth(&mut self, n: usize) -> Option<U::Item> {
        nth_inner(&mut self.0, &mut self.1, n)
    }
    fn size_hint(&self) -> Hint {
        inner_hint(&self.0, &self.1)
    }
}

pub struct FlatMap<I, U: IntoIterator, F>(Option<core::iter::Map<I, F>>, Option<U::IntoIter>);

fn flat_map<I: Iterator, U: IntoIterator, F: FnMut(I::Item) -> U>(
    iter: I,
    f: F,
) -> FlatMap<I, U, F> {
    let _ = I::flat_map::<U, F>;
    FlatMap(Some(iter.map(f)), None)
}

impl<I: Iterator, U: IntoIterator, F: FnMut(I::Item) -> U> Iterator for FlatMap<I, U, F> {
    type Item = U::Item;
    fn next(&mut self) -> Option<U::Item> {
        next_inner(&mut self.0, &mut self.1)
    }
    fn nth(&mut self, n: usize) -> Option<U::Item> {
        nth_inner(&mut self.0, &mut self.1, n)
    }
    fn size_hint(&self) -> Hint {
        inner_hint(&self.0, &self.1)
    }
}
