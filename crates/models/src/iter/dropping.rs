//! Adapters that drop items. After a `None` that is not the end, their counters depend on which
//! method of `std` got it.

use rustydl_contracts::{Int, int};

use super::{Hint, Indexed, Inert};
use crate::intrinsics::{Both, Counted, Unfused, Watched, check_trimmed};
use crate::unknown::{either, forget, undecided};

#[derive(Clone)]
pub struct Take<I> {
    iter: I,
    left: usize,
}

fn take<I: Iterator>(iter: I, n: usize) -> Take<I> {
    let _ = I::take;
    Take { iter, left: n }
}

impl<I: Iterator> Take<I> {
    fn passing(&mut self, item: Option<I::Item>) -> Option<I::Item> {
        if let None = item {
            when!(Unfused<I>, forget, &mut self.left);
        }
        item
    }
}

/// With nothing left to take, `nth_back` still empties the input, and `next_back` does not.
fn may_empty<I: DoubleEndedIterator + ExactSizeIterator>(iter: &mut I) -> bool {
    let length = iter.len();
    length > 0 && either() && iter.nth_back(length - 1).is_some()
}

impl<I: Iterator> Iterator for Take<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        if self.left == 0 {
            return None;
        }
        self.left -= 1;
        let item = self.iter.next();
        self.passing(item)
    }
    fn nth(&mut self, n: usize) -> Option<I::Item> {
        let left = self.left;
        if n < left {
            self.left = left - n - 1;
            let item = self.iter.nth(n);
            return self.passing(item);
        }
        if left > 0 {
            let last = self.iter.nth(left - 1);
            self.left = 0;
            self.passing(last);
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
        check_trimmed::<I>();
        if self.left == 0 {
            when!(Watched<I>, may_empty, &mut self.iter);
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

impl<I: Iterator> Skip<I> {
    /// If all items are to be skipped, `std` may see that from the length and take none.
    fn ends_unasked(&self) -> bool {
        matches!(self.iter.size_hint(), (_, Some(length @ 1..)) if length <= self.skipped)
            && either()
    }

    /// The item that is `n` after those that are still to be skipped.
    fn after_skipped(&mut self, n: usize) -> Option<I::Item> {
        if when!(Both<Counted<I>, Watched<I>>, Self::ends_unasked, &*self) {
            return None;
        }
        let skipped = self.skipped;
        self.skipped = 0;
        let item = match skipped.checked_add(n) {
            Some(position) => self.iter.nth(position),
            None if self.iter.nth(skipped - 1).is_some() => self.iter.nth(n),
            None => None,
        };
        if let None = item {
            when!(Unfused<I>, forget, &mut self.skipped);
        }
        item
    }
}

impl<I: Iterator> Iterator for Skip<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        if self.skipped > 0 { self.after_skipped(0) } else { self.iter.next() }
    }
    fn nth(&mut self, n: usize) -> Option<I::Item> {
        if self.skipped > 0 { self.after_skipped(n) } else { self.iter.nth(n) }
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
        check_trimmed::<I>();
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
    fn nth(&mut self, n: usize) -> Option<I::Item> {
        for _ in 0..n {
            let may_be_first = self.lead == 0;
            if let None = self.next() {
                // `std` goes on after a first item that is `None`.
                let _ = may_be_first && when!(Unfused<I>, undecided, ());
                return None;
            }
        }
        self.next()
    }
    fn size_hint(&self) -> Hint {
        let (least, most) = self.iter.size_hint();
        let most = if let Some(most) = most { Some(self.steps_in(int(most)).to()) } else { None };
        (self.steps_in(int(least)).to(), most)
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for StepBy<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        check_trimmed::<I>();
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
