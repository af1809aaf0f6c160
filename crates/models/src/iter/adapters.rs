//! Adapters that take no closure.

use rustydl_contracts::{Int, int};

use super::closures::Filter;
use super::{Hint, Indexed, Inert, Sifted};
use crate::intrinsics::{PlainClone, Stateless};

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
        self.0.next()
    }
    fn nth_back(&mut self, n: usize) -> Option<I::Item> {
        self.0.nth(n)
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> ExactSizeIterator for Rev<I> {}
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
        let item = self.iter.nth(n)?;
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
        let item = self.iter.next_back()?;
        Some((self.count + self.iter.len(), item))
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for Enumerate<I> {}
impl<I: Inert> Inert for Enumerate<I> {}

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

#[derive(Clone)]
pub struct Zip<A, B>(A, B);

/// Whether the first side is asked for an item when the second has run out depends on the types, so
/// that must have no effect other than a panic, which is reported.
fn zip<A: Iterator + Stateless, B: IntoIterator>(a: A, b: B) -> Zip<A, B::IntoIter> {
    let _ = A::zip::<B>;
    Zip(a, b.into_iter())
}

mod free {
    fn zip<A: IntoIterator + super::Stateless, B: IntoIterator>(
        a: A,
        b: B,
    ) -> super::Zip<A::IntoIter, B::IntoIter> {
        let _ = core::iter::zip::<A, B>;
        super::Zip(a.into_iter(), b.into_iter())
    }
}

impl<A: Iterator, B: Iterator> Iterator for Zip<A, B> {
    type Item = (A::Item, B::Item);
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.1.next()?))
    }
    fn size_hint(&self) -> Hint {
        let (a, b) = (self.0.size_hint(), self.1.size_hint());
        let most = match (a.1, b.1) {
            (Some(a), Some(b)) => Some(a.min(b)),
            (known, None) | (None, known) => known,
        };
        (a.0.min(b.0), most)
    }
}

impl<A, B> DoubleEndedIterator for Zip<A, B>
where
    A: DoubleEndedIterator + ExactSizeIterator,
    B: DoubleEndedIterator + ExactSizeIterator,
{
    fn next_back(&mut self) -> Option<Self::Item> {
        let (a, b) = (self.0.len(), self.1.len());
        match (self.0.nth_back(a.saturating_sub(b)), self.1.nth_back(b.saturating_sub(a))) {
            (Some(a), Some(b)) => Some((a, b)),
            _ => None,
        }
    }
}

fn nth<A: Inert, B: Inert>(iter: &mut Zip<A, B>, n: usize) -> Option<(A::Item, B::Item)> {
    let _ = Zip::<A, B>::nth;
    // The first side is asked first, and so loses one item more if the second runs out.
    let (a, b) = (iter.0.length(), iter.1.length());
    let first = iter.0.nth(b.min(n).to());
    if a > n && b > n {
        return Some((first?, iter.1.nth(n)?));
    }
    if a > 0 {
        iter.1.nth((a - 1).min(n).to());
    }
    None
}

impl<A: ExactSizeIterator, B: ExactSizeIterator> ExactSizeIterator for Zip<A, B> {}
impl<A: Inert, B: Inert> Inert for Zip<A, B> {}

impl<A: Inert, B: Indexed> Indexed for Zip<A, B> {
    fn length(&self) -> Int {
        self.0.length().min(self.1.length())
    }
    fn at(self, index: Int) -> Self::Item {
        (self.0.at(index), self.1.at(index))
    }
}

#[derive(Clone)]
pub struct Take<I> {
    iter: I,
    left: usize,
}

fn take<I: Iterator>(iter: I, n: usize) -> Take<I> {
    let _ = I::take;
    Take { iter, left: n }
}

impl<I: Iterator> Iterator for Take<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        if self.left == 0 {
            return None;
        }
        self.left -= 1;
        self.iter.next()
    }
    fn nth(&mut self, n: usize) -> Option<I::Item> {
        let left = self.left;
        if n < left {
            self.left = left - n - 1;
            return self.iter.nth(n);
        }
        if left > 0 {
            self.iter.nth(left - 1);
            self.left = 0;
        }
        None
    }
    fn size_hint(&self) -> Hint {
        if self.left == 0 {
            return (0, Some(0));
        }
        let (least, most) = self.iter.size_hint();
        (least.min(self.left), Some(most.unwrap_or(self.left).min(self.left)))
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for Take<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        if self.left == 0 {
            return None;
        }
        let surplus = self.iter.len().saturating_sub(self.left);
        self.left -= 1;
        self.iter.nth_back(surplus)
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for Take<I> {}
impl<I: Inert> Inert for Take<I> {}

impl<I: Indexed> Indexed for Take<I> {
    fn length(&self) -> Int {
        self.iter.length().min(self.left)
    }
    fn at(self, index: Int) -> I::Item {
        self.iter.at(index)
    }
}

#[derive(Clone)]
pub struct Skip<I> {
    iter: I,
    skipped: usize,
}

fn skip<I: Iterator>(iter: I, n: usize) -> Skip<I> {
    let _ = I::skip;
    Skip { iter, skipped: n }
}

impl<I: Iterator> Iterator for Skip<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        let skipped = self.skipped;
        self.skipped = 0;
        if skipped > 0 { self.iter.nth(skipped) } else { self.iter.next() }
    }
    fn nth(&mut self, n: usize) -> Option<I::Item> {
        let skipped = self.skipped;
        self.skipped = 0;
        if skipped > 0 {
            self.iter.nth(skipped - 1)?;
        }
        self.iter.nth(n)
    }
    fn size_hint(&self) -> Hint {
        let (least, most) = self.iter.size_hint();
        let most =
            if let Some(most) = most { Some(most.saturating_sub(self.skipped)) } else { None };
        (least.saturating_sub(self.skipped), most)
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for Skip<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        if self.iter.len() > self.skipped { self.iter.next_back() } else { None }
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for Skip<I> {}
impl<I: Inert> Inert for Skip<I> {}

impl<I: Inert> Indexed for Skip<I> {
    fn length(&self) -> Int {
        (self.iter.length() - self.skipped).max(0)
    }
    fn at(self, index: Int) -> I::Item {
        self.iter.at(index + self.skipped)
    }
}

#[derive(Clone)]
pub struct StepBy<I> {
    iter: I,
    /// How many items lie between two that are given.
    gap: usize,
    /// How many lie before the next.
    lead: usize,
}

fn step_by<I: Iterator>(iter: I, step: usize) -> StepBy<I> {
    let _ = I::step_by;
    assert!(step != 0, "the step of `step_by` is zero");
    StepBy { iter, gap: step - 1, lead: 0 }
}

impl<I> StepBy<I> {
    fn steps_in(&self, length: Int) -> Int {
        (length - self.lead + self.gap).max(0) / (int(self.gap) + 1)
    }
}

impl<I: Iterator> Iterator for StepBy<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        let lead = self.lead;
        self.lead = self.gap;
        self.iter.nth(lead)
    }
    fn size_hint(&self) -> Hint {
        let (least, most) = self.iter.size_hint();
        let most = if let Some(most) = most { Some(self.steps_in(int(most)).to()) } else { None };
        (self.steps_in(int(least)).to(), most)
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for StepBy<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        let length = self.iter.len();
        if length <= self.lead {
            return self.iter.nth_back(length);
        }
        self.iter.nth_back((length - self.lead - 1) % (self.gap + 1))
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for StepBy<I> {}
impl<I: Inert> Inert for StepBy<I> {}

impl<I: Inert> Indexed for StepBy<I> {
    fn length(&self) -> Int {
        self.steps_in(self.iter.length())
    }
    fn at(self, index: Int) -> I::Item {
        self.iter.at(index * (int(self.gap) + 1) + self.lead)
    }
}

macro_rules! copying {
    ($($name:ident $method:ident $trait:ident [$($plain:ident)?] |$item:ident| $copy:expr;)*) => {$(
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
                I: Inert + Iterator<Item = &'a T>,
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
    Cloned cloned Clone [PlainClone] |item| T::clone(item);
}
