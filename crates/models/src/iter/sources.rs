//! The iterators that the functions of `std::iter` make.

use core::iter;
use core::marker::PhantomData;

use rustydl_contracts::{Int, int};

use super::{Hint, Indexed, Inert, exact_hint};

pub struct Empty<T>(PhantomData<T>);

fn empty<T>() -> Empty<T> {
    let _ = iter::empty::<T>;
    Empty(PhantomData)
}

impl<T> Iterator for Empty<T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        None
    }
    fn size_hint(&self) -> Hint {
        (0, Some(0))
    }
}

#[derive(Clone)]
pub struct Once<T>(Option<T>);

fn once<T>(item: T) -> Once<T> {
    let _ = iter::once::<T>;
    Once(Some(item))
}

impl<T> Iterator for Once<T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        self.0.take()
    }
    fn size_hint(&self) -> Hint {
        exact_hint(self.length())
    }
}

impl<T> DoubleEndedIterator for Once<T> {
    fn next_back(&mut self) -> Option<T> {
        self.0.take()
    }
}

impl<T> ExactSizeIterator for Once<T> {}
impl<T> Inert for Once<T> {}

impl<T> Indexed for Once<T> {
    fn length(&self) -> Int {
        if self.0.is_some() { int(1) } else { int(0) }
    }
    fn at(self, _: Int) -> T {
        self.0.unwrap()
    }
}

#[derive(Clone)]
pub struct Repeat<T>(T);

fn repeat<T: Clone>(item: T) -> Repeat<T> {
    let _ = iter::repeat::<T>;
    Repeat(item)
}

impl<T: Clone> Iterator for Repeat<T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        Some(self.0.clone())
    }
    fn nth(&mut self, _: usize) -> Option<T> {
        Some(self.0.clone())
    }
    fn last(self) -> Option<T> {
        panic!("the iterator is endless")
    }
    fn count(self) -> usize {
        panic!("the iterator is endless")
    }
    fn size_hint(&self) -> Hint {
        (usize::MAX, None)
    }
}

#[derive(Clone)]
pub struct RepeatWith<F>(F);

fn repeat_with<T, F: FnMut() -> T>(f: F) -> RepeatWith<F> {
    let _ = iter::repeat_with::<T, F>;
    RepeatWith(f)
}

impl<T, F: FnMut() -> T> Iterator for RepeatWith<F> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        Some(self.0())
    }
    fn size_hint(&self) -> Hint {
        (usize::MAX, None)
    }
}

#[derive(Clone)]
pub struct FromFn<F>(F);

fn from_fn<T, F: FnMut() -> Option<T>>(f: F) -> FromFn<F> {
    let _ = iter::from_fn::<T, F>;
    FromFn(f)
}

impl<T, F: FnMut() -> Option<T>> Iterator for FromFn<F> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        self.0()
    }
}

#[derive(Clone)]
pub struct Successors<T, F>(Option<T>, F);

fn successors<T, F: FnMut(&T) -> Option<T>>(first: Option<T>, f: F) -> Successors<T, F> {
    let _ = iter::successors::<T, F>;
    Successors(first, f)
}

impl<T, F: FnMut(&T) -> Option<T>> Iterator for Successors<T, F> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        let item = self.0.take()?;
        self.0 = self.1(&item);
        Some(item)
    }
    fn size_hint(&self) -> Hint {
        if self.0.is_some() { (1, None) } else { (0, Some(0)) }
    }
}
