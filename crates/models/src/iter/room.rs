//! A collection asks an iterator how much room to make. A hand-written answer can panic, or be more
//! than there is room for.

use crate::intrinsics::{Hinting, Recycled, holds};
use crate::unknown::either;

/// Asks once, and makes room for so many of `T`.
pub fn reserve<T, I: Iterator>(iter: &I) -> bool {
    _ = Vec::<T>::with_capacity(iter.size_hint().0);
    false
}

/// A new `Vec` asks after its first item, unless it takes over the buffer of its source.
fn surely_asks_first<I>() -> bool {
    !holds::<Recycled<I>>()
}

/// An iterator that fills a `Vec`, which asks whenever it is full.
pub struct Asked<I> {
    iter: I,
    /// How many items the `Vec` has. Room is asked for on top of them.
    length: usize,
    /// How many more items surely fit. `None` while a new `Vec` has no item.
    room: Option<usize>,
}

impl<I: Iterator> Asked<I> {
    pub fn by_new_vector(iter: I) -> Self {
        Asked { iter, length: 0, room: None }
    }

    pub fn by_old_vector(iter: I, length: usize) -> Self {
        Asked { iter, length, room: Some(0) }
    }

    fn make_room(&mut self) -> bool {
        match self.room {
            Some(room @ 1..) => self.room = Some(room - 1),
            room if room.is_none() && surely_asks_first::<I>() || either() => {
                let more = self.iter.size_hint().0;
                _ = Vec::<I::Item>::with_capacity(
                    self.length.saturating_add(more).saturating_add(1),
                );
                self.room = Some(more);
            }
            _ => self.room = Some(0),
        }
        self.length = self.length.saturating_add(1);
        false
    }
}

impl<I: Iterator> Iterator for Asked<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        let item = self.iter.next()?;
        when!(Hinting<I>, Self::make_room, &mut *self);
        Some(item)
    }
}

/// Where any item may be the end, the answer is ignored.
pub fn ask_in_vain<I: Iterator>((iter, is_first): (&I, bool)) -> bool {
    if is_first && surely_asks_first::<I>() || either() {
        iter.size_hint();
    }
    false
}
