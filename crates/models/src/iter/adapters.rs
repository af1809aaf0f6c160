//! Adapters that take no closure, and give each item of one input.

use rustydl_contracts::{Int, int};

use super::closures::Filter;
use super::{Hint, Indexed, Inert, Sifted};
use crate::intrinsics::{PlainClone, Short, Unfused, check_measured, check_reversed};
use crate::unknown::forget;

#[derive(Clone)]
pub struct Rev<I>(I);

fn rev<I: DoubleEndedIterator>(iter: I) -> Rev<I> {
    let _ = I::rev;
    Rev(iter)
}

impl<I: DoubleEndedIterator> Iterator for Rev<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        self.0.next_back()
    }
    fn nth(&mut self, n: usize) -> Option<I::Item> {
        self.0.nth_back(n)
    }
    fn size_hint(&self) -> Hint {
        self.0.size_hint()
    }
}

impl<I: DoubleEndedIterator> DoubleEndedIterator for Rev<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        check_reversed::<I>();
        self.0.next()
    }
    fn nth_back(&mut self, n: usize) -> Option<I::Item> {
        check_reversed::<I>();
        self.0.nth(n)
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> ExactSizeIterator for Rev<I> {
    fn len(&self) -> usize {
        self.0.len()
    }
}

impl<I: DoubleEndedIterator + Inert> Inert for Rev<I> {}

impl<I: DoubleEndedIterator + Inert> Indexed for Rev<I> {
    fn length(&self) -> Int {
        self.0.length()
    }
    fn at(self, index: Int) -> I::Item {
        let last = self.0.length() - 1;
        self.0.at(last - index)
    }
}

#[derive(Clone)]
pub struct Enumerate<I> {
    iter: I,
    count: usize,
}

fn enumerate<I: Iterator>(iter: I) -> Enumerate<I> {
    let _ = I::enumerate;
    Enumerate { iter, count: 0 }
}

impl<I: Iterator> Iterator for Enumerate<I> {
    type Item = (usize, I::Item);
    fn next(&mut self) -> Option<Self::Item> {
        let item = (self.count, self.iter.next()?);
        self.count += 1;
        Some(item)
    }
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let Some(item) = self.iter.nth(n) else {
            // The items on the way are counted if `std` gets here by another method.
            when!(Unfused<I>, forget, &mut self.count);
            return None;
        };
        let index = self.count + n;
        self.count = index + 1;
        Some((index, item))
    }
    fn size_hint(&self) -> Hint {
        self.iter.size_hint()
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for Enumerate<I> {
    fn next_back(&mut self) -> Option<Self::Item> {
        check_measured::<I>();
        let item = self.iter.next_back()?;
        Some((self.count + self.iter.len(), item))
    }
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        check_measured::<I>();
        let item = self.iter.nth_back(n)?;
        Some((self.count + self.iter.len(), item))
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for Enumerate<I> {
    fn len(&self) -> usize {
        self.iter.len()
    }
}

/// Over more items, counting one that is left out can overflow.
impl<I: Inert + Short> Inert for Enumerate<I> {}

impl<I: Indexed> Indexed for Enumerate<I> {
    fn length(&self) -> Int {
        self.iter.length()
    }
    fn at(self, index: Int) -> Self::Item {
        // `next` counts the item before it returns it.
        let after: usize = crate::num::checked(index + self.count + 1);
        ((int(after) - 1).to(), self.iter.at(index))
    }
}

macro_rules! copying {
    ($($name:ident $method:ident $trait:ident [$($plain:ident $inert:ident)?] |$item:ident| $copy:expr;)*) => {$(
        #[derive(Clone)]
        pub struct $name<I>(I);

        fn $method<'a, I: Iterator<Item = &'a T>, T: $trait + 'a>(iter: I) -> $name<I> {
            let _ = I::$method::<T>;
            $name(iter)
        }

        impl<'a, I: Iterator<Item = &'a T>, T: $trait + 'a> Iterator for $name<I> {
            type Item = T;
            fn next(&mut self) -> Option<T> {
                let $item = self.0.next()?;
                Some($copy)
            }
            fn size_hint(&self) -> Hint {
                self.0.size_hint()
            }
        }

        impl<'a, I, T: $trait + 'a> DoubleEndedIterator for $name<I>
        where
            I: DoubleEndedIterator + Iterator<Item = &'a T>,
        {
            fn next_back(&mut self) -> Option<T> {
                let $item = self.0.next_back()?;
                Some($copy)
            }
        }

        impl<'a, I, T: $trait + 'a> ExactSizeIterator for $name<I> where
            I: ExactSizeIterator + Iterator<Item = &'a T>
        {
            fn len(&self) -> usize {
                self.0.len()
            }
        }

        impl<'a, I, T: $trait $(+ $plain)? + 'a> Inert for $name<I> where
            I: Inert + Iterator<Item = &'a T>
        {
        }

        impl<'a, I, P, T: $trait + 'a> Sifted for $name<Filter<I, P>>
        where
            Filter<I, P>: Sifted + Iterator<Item = &'a T>,
        {
            fn candidates(&self) -> Int {
                self.0.candidates()
            }
            fn candidate(self, index: Int) -> Option<T> {
                let $item = self.0.candidate(index)?;
                Some($copy)
            }
        }

        mod $method {
            use super::*;

            fn nth<'a, I, T: $trait $(+ $plain)? + 'a>(iter: &mut $name<I>, n: usize) -> Option<T>
            where
                I: $($inert +)? Iterator<Item = &'a T>,
            {
                let _ = <$name<I>>::nth;
                let $item = iter.0.nth(n)?;
                Some($copy)
            }
        }

        impl<'a, I: Indexed + Iterator<Item = &'a T>, T: $trait + 'a> Indexed for $name<I> {
            fn length(&self) -> Int {
                self.0.length()
            }
            fn at(self, index: Int) -> T {
                let $item = self.0.at(index);
                $copy
            }
        }
    )*};
}
copying! {
    Copied copied Copy [] |item| *item;
    Cloned cloned Clone [PlainClone Inert] |item| T::clone(item);
}
