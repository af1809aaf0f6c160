//! Adapters that take a closure.

use rustydl_contracts::Int;

use super::{Hint, Indexed, Sifted};
use crate::intrinsics::{HandHinted, Stateless};
use crate::unknown::undecided;

#[derive(Clone)]
pub struct Map<I, F>(I, F);

fn map<I: Iterator, B, F: FnMut(I::Item) -> B>(iter: I, f: F) -> Map<I, F> {
    let _ = I::map::<B, F>;
    Map(iter, f)
}

impl<I: Iterator, B, F: FnMut(I::Item) -> B> Iterator for Map<I, F> {
    type Item = B;
    fn next(&mut self) -> Option<B> {
        let item = self.0.next()?;
        Some(self.1(item))
    }
    fn size_hint(&self) -> Hint {
        self.0.size_hint()
    }
}

impl<I: DoubleEndedIterator, B, F: FnMut(I::Item) -> B> DoubleEndedIterator for Map<I, F> {
    fn next_back(&mut self) -> Option<B> {
        let item = self.0.next_back()?;
        Some(self.1(item))
    }
}

impl<I: ExactSizeIterator, B, F: FnMut(I::Item) -> B> ExactSizeIterator for Map<I, F> {
    fn len(&self) -> usize {
        self.0.len()
    }
}

impl<I: Indexed, B, F: Stateless + FnMut(I::Item) -> B> Indexed for Map<I, F> {
    fn length(&self) -> Int {
        self.0.length()
    }
    fn at(self, index: Int) -> B {
        let Map(iter, mut f) = self;
        f(iter.at(index))
    }
}

#[derive(Clone)]
pub struct Filter<I, P>(I, P);

fn filter<I: Iterator, P: FnMut(&I::Item) -> bool>(iter: I, keep: P) -> Filter<I, P> {
    let _ = I::filter::<P>;
    Filter(iter, keep)
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for Filter<I, P> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        self.0.find(&mut self.1)
    }
    fn size_hint(&self) -> Hint {
        (0, self.0.size_hint().1)
    }
}

/// `std` holds the count against the hint.
fn count<I: Iterator + HandHinted, P: FnMut(&I::Item) -> bool>(iter: Filter<I, P>) -> usize {
    let _ = Filter::<I, P>::count;
    let most = iter.0.size_hint().1;
    let count = super::consumers::one_by_one(iter);
    if matches!(most, Some(most) if most < count) {
        undecided(());
    }
    count
}

impl<I: DoubleEndedIterator, P: FnMut(&I::Item) -> bool> DoubleEndedIterator for Filter<I, P> {
    fn next_back(&mut self) -> Option<I::Item> {
        self.0.rfind(&mut self.1)
    }
}

#[derive(Clone)]
pub struct FilterMap<I, F>(I, F);

fn filter_map<I: Iterator, B, F: FnMut(I::Item) -> Option<B>>(iter: I, f: F) -> FilterMap<I, F> {
    let _ = I::filter_map::<B, F>;
    FilterMap(iter, f)
}

impl<I: Iterator, B, F: FnMut(I::Item) -> Option<B>> Iterator for FilterMap<I, F> {
    type Item = B;
    fn next(&mut self) -> Option<B> {
        self.0.find_map(&mut self.1)
    }
    fn size_hint(&self) -> Hint {
        (0, self.0.size_hint().1)
    }
}

#[derive(Clone)]
pub struct TakeWhile<I, P> {
    iter: I,
    keep: P,
    ended: bool,
}

fn take_while<I: Iterator, P: FnMut(&I::Item) -> bool>(iter: I, keep: P) -> TakeWhile<I, P> {
    let _ = I::take_while::<P>;
    TakeWhile { iter, keep, ended: false }
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for TakeWhile<I, P> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        if self.ended {
            return None;
        }
        let item = self.iter.next()?;
        self.ended = !(self.keep)(&item);
        if self.ended { None } else { Some(item) }
    }
    fn size_hint(&self) -> Hint {
        if self.ended { (0, Some(0)) } else { (0, self.iter.size_hint().1) }
    }
}

#[derive(Clone)]
pub struct SkipWhile<I, P> {
    iter: I,
    skip: P,
    started: bool,
}

fn skip_while<I: Iterator, P: FnMut(&I::Item) -> bool>(iter: I, skip: P) -> SkipWhile<I, P> {
    let _ = I::skip_while::<P>;
    SkipWhile { iter, skip, started: false }
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for SkipWhile<I, P> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        if self.started {
            return self.iter.next();
        }
        let item = self.iter.find(|item| !(self.skip)(item))?;
        self.started = true;
        Some(item)
    }
    fn size_hint(&self) -> Hint {
        (0, self.iter.size_hint().1)
    }
}

#[derive(Clone)]
pub struct MapWhile<I, F>(I, F);

fn map_while<I: Iterator, B, F: FnMut(I::Item) -> Option<B>>(iter: I, f: F) -> MapWhile<I, F> {
    let _ = I::map_while::<B, F>;
    MapWhile(iter, f)
}

impl<I: Iterator, B, F: FnMut(I::Item) -> Option<B>> Iterator for MapWhile<I, F> {
    type Item = B;
    fn next(&mut self) -> Option<B> {
        let item = self.0.next()?;
        self.1(item)
    }
    fn size_hint(&self) -> Hint {
        (0, self.0.size_hint().1)
    }
}

#[derive(Clone)]
pub struct Scan<I, S, F>(I, S, F);

fn scan<I: Iterator, S, B, F>(iter: I, state: S, f: F) -> Scan<I, S, F>
where
    F: FnMut(&mut S, I::Item) -> Option<B>,
{
    let _ = I::scan::<S, B, F>;
    Scan(iter, state, f)
}

impl<I: Iterator, S, B, F: FnMut(&mut S, I::Item) -> Option<B>> Iterator for Scan<I, S, F> {
    type Item = B;
    fn next(&mut self) -> Option<B> {
        let item = self.0.next()?;
        self.2(&mut self.1, item)
    }
    fn size_hint(&self) -> Hint {
        (0, self.0.size_hint().1)
    }
}

#[derive(Clone)]
pub struct Inspect<I, F>(I, F);

fn inspect<I: Iterator, F: FnMut(&I::Item)>(iter: I, f: F) -> Inspect<I, F> {
    let _ = I::inspect::<F>;
    Inspect(iter, f)
}

impl<I: Iterator, F: FnMut(&I::Item)> Iterator for Inspect<I, F> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        let item = self.0.next()?;
        self.1(&item);
        Some(item)
    }
    fn size_hint(&self) -> Hint {
        self.0.size_hint()
    }
}

macro_rules! sifted {
    ($($name:ident [$($B:ident)?] [$($signature:tt)*] |$f:ident, $item:ident| $result:expr;)*) => {$(
        impl<I: Sifted, $($B,)? F: Stateless + $($signature)*> Sifted for $name<I, F> {
            fn candidates(&self) -> Int {
                self.0.candidates()
            }
            fn candidate(self, index: Int) -> Option<Self::Item> {
                let $name(iter, mut $f) = self;
                let Some($item) = iter.candidate(index) else { return None };
                $result
            }
        }
    )*};
}
sifted! {
    Map [B] [FnMut(I::Item) -> B] |f, item| Some(f(item));
    Filter [] [FnMut(&I::Item) -> bool] |keep, item| if keep(&item) { Some(item) } else { None };
    FilterMap [B] [FnMut(I::Item) -> Option<B>] |f, item| f(item);
}
