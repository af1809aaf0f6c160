//! Iterators. Most are [`Indexed`], which lets a `for` loop count instead of changing them.

mod adapters;
mod closures;
mod consumers;
mod counting;
mod joins;
mod sources;

use rustydl_contracts::{Int, int};

use crate::intrinsics::hints_by_hand;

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

/// A collection asks how much room to make, and a hand-written answer can panic.
pub fn ask_size<I: Iterator>(iter: &I) {
    if hints_by_hand::<I>() {
        iter.size_hint();
    }
}

/// A `Vec` may ask again after each item.
pub struct Asked<I>(pub I);

impl<I: Iterator> Iterator for Asked<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        let item = self.0.next()?;
        self.0.size_hint();
        Some(item)
    }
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

    fn size_hint<I: Iterator>(iter: &&mut I) -> (usize, Option<usize>) {
        let _ = <&mut I as Iterator>::size_hint;
        I::size_hint(&**iter)
    }

    fn len<I: ExactSizeIterator>(iter: &&mut I) -> usize {
        let _ = <&mut I as ExactSizeIterator>::len;
        I::len(&**iter)
    }
}
