//! Iterators. Most are [`Indexed`], which lets a `for` loop count instead of changing them.

mod adapters;
mod closures;
mod consumers;
mod counting;
mod dropping;
mod joins;
pub mod room;
mod sources;
mod zip;

use rustydl_contracts::{Int, int};

/// An iterator whose items can be had by number.
pub trait Indexed: Iterator + Sized {
    /// How many items remain.
    fn length(&self) -> Int;

    /// What `next` would return after `index` items, with its effects. Where it can, this also
    /// makes sense at `length()`, which a loop's invariants see at the end.
    fn at(self, index: Int) -> Self::Item;
}

/// An [`Indexed`] iterator whose items have no effects, so that any of them may be left out.
pub trait Inert: Indexed {}

/// An iterator whose items are some of a number of candidates, as after `filter`.
pub trait Sifted: Iterator + Sized {
    fn candidates(&self) -> Int;

    /// The item that this candidate becomes, if any.
    fn candidate(self, index: Int) -> Option<Self::Item>;
}

impl<I: Inert> Sifted for I {
    fn candidates(&self) -> Int {
        self.length()
    }

    fn candidate(self, index: Int) -> Option<I::Item> {
        Some(self.at(index))
    }
}

pub type Hint = (usize, Option<usize>);

pub fn exact_hint(length: Int) -> Hint {
    if length <= usize::MAX { (length.to(), Some(length.to())) } else { (usize::MAX, None) }
}

fn into_iter<I: Iterator>(iter: I) -> I {
    let _ = <I as IntoIterator>::into_iter;
    iter
}

fn size_hint<I: Iterator>(_: &I) -> (usize, Option<usize>) {
    let _ = I::size_hint;
    (0, None)
}

fn len<I: ExactSizeIterator>(iter: &I) -> usize {
    let _ = I::len;
    let (least, most) = I::size_hint(iter);
    assert!(matches!(most, Some(most) if int(most) == least), "the length is not exact");
    least
}

fn by_ref<I: Iterator>(iter: &mut I) -> &mut I {
    let _ = I::by_ref;
    iter
}

mod references {
    macro_rules! forward {
        ($($trait:ident $name:ident($($input:ident: $ty:ty),*);)*) => {$(
            fn $name<I: $trait>(iter: &mut &mut I $(, $input: $ty)*) -> Option<I::Item> {
                let _ = <&mut I as $trait>::$name;
                I::$name(&mut **iter $(, $input)*)
            }
        )*};
    }
    forward! {
        Iterator next();
        Iterator nth(n: usize);
        DoubleEndedIterator next_back();
        DoubleEndedIterator nth_back(n: usize);
    }

    /// On a range that starts after its end, `nth` moves one bound to the other. Whether an adapter
    /// calls `nth` at all depends on the consumer.
    mod ranges {
        use core::ops::Range;

        use crate::intrinsics::gt;
        use crate::num::Integer;
        use crate::unknown::either;

        macro_rules! jumps {
            ($($trait:ident $name:ident)*) => {$(
                fn $name<T: Integer>(range: &mut &mut Range<T>, n: usize) -> Option<T>
                where
                    Range<T>: $trait<Item = T>,
                {
                    let _ = <&mut Range<T> as $trait>::$name;
                    if gt(range.start, range.end) && either() {
                        return None;
                    }
                    Range::<T>::$name(&mut **range, n)
                }
            )*};
        }
        jumps!(Iterator nth DoubleEndedIterator nth_back);
    }

    fn size_hint<I: Iterator>(iter: &&mut I) -> (usize, Option<usize>) {
        let _ = <&mut I as Iterator>::size_hint;
        I::size_hint(&**iter)
    }

    fn len<I: ExactSizeIterator>(iter: &&mut I) -> usize {
        let _ = <&mut I as ExactSizeIterator>::len;
        I::len(&**iter)
    }
}
