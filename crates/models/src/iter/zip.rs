//! `zip`. Where `std` trusts both lengths, it may or may not ask one side for an item that the other
//! cannot match.

use rustydl_contracts::Int;

use super::{Hint, Indexed, Inert};
use crate::intrinsics::{
    Both, Counted, CountsUp, Either, Trailing, Watched, check_trimmed, greatest, holds, identical,
    same,
};
use crate::unknown::either;

#[derive(Clone)]
pub struct Zip<A, B>(A, B);

fn zip<A: Iterator, B: IntoIterator>(a: A, b: B) -> Zip<A, B::IntoIter> {
    let _ = A::zip::<B>;
    Zip(a, b.into_iter())
}

mod free {
    fn zip<A: IntoIterator, B: IntoIterator>(a: A, b: B) -> super::Zip<A::IntoIter, B::IntoIter> {
        let _ = core::iter::zip::<A, B>;
        super::Zip(a.into_iter(), b.into_iter())
    }
}

fn is_spent<I: Iterator>(iter: &I) -> bool {
    matches!(iter.size_hint(), (_, Some(0)))
}

/// Of `start..`, only the item that overflows can be missed.
fn can_go_on<I: Iterator>(iter: &I) -> bool {
    !identical(&same::<_, &core::ops::RangeFrom<I::Item>>(iter).start, &greatest())
}

impl<A: Iterator, B: Iterator> Zip<A, B> {
    fn ends_unasked(&self) -> bool {
        let would_show = if holds::<Trailing<Self>>() {
            is_spent(&self.0) || is_spent(&self.1)
        } else {
            is_spent(&self.1) && !is_spent(&self.0) && !when!(CountsUp<A>, can_go_on, &self.0)
        };
        would_show && either()
    }

    fn ends_untrimmed(&self) -> bool {
        is_spent(&self.0) != is_spent(&self.1) && either()
    }
}

impl<A: Iterator, B: Iterator> Iterator for Zip<A, B> {
    type Item = (A::Item, B::Item);
    fn next(&mut self) -> Option<Self::Item> {
        if when!(Both<Counted<Self>, Either<Watched<A>, Trailing<B>>>, Self::ends_unasked, &*self) {
            return None;
        }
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
        check_trimmed::<A>();
        check_trimmed::<B>();
        if when!(Both<Counted<Self>, Watched<Self>>, Self::ends_untrimmed, &*self) {
            return None;
        }
        let (a, b) = (self.0.len(), self.1.len());
        if a > b {
            self.0.nth_back(a - b - 1);
        } else if b > a {
            self.1.nth_back(b - a - 1);
        }
        match (self.0.next_back(), self.1.next_back()) {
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
