// What the probes share. It is compiled natively and lowered, as they are.

pub use std::cmp::{self, Ordering, Reverse};
pub use std::collections::VecDeque;
pub use std::marker::PhantomData;
pub use std::num::{NonZero, Wrapping};
pub use std::ops::{ControlFlow, Index};
pub use std::rc::Rc;
pub use std::time::Duration;
pub use std::{array, convert, hint, iter, mem};

/// Neither `==` nor `clone` does what a derived one would.
pub struct Odd(pub u8);

impl PartialEq for Odd {
    fn eq(&self, other: &Odd) -> bool {
        self.0 % 2 == other.0 % 2
    }
}

impl Clone for Odd {
    fn clone(&self) -> Odd {
        Odd(self.0 ^ 4)
    }
}

pub type Steps<T> = ((usize, Option<usize>), Vec<Option<T>>, Vec<T>);

/// A size hint, some single steps, and the rest as a `for` loop sees it.
pub fn forward<I: Iterator>(mut items: I, n: usize) -> Steps<I::Item> {
    let mut steps = Vec::new();
    if n % 2 == 1 {
        steps.push(items.next());
    }
    if n > 1 {
        steps.push(items.nth(n / 2 - 1));
    }
    let hint = items.size_hint();
    let mut rest = Vec::new();
    for item in items {
        rest.push(item);
    }
    (hint, steps, rest)
}

/// The same, after a step from the back.
pub fn walk<I: DoubleEndedIterator>(mut items: I, n: usize) -> (Option<I::Item>, Steps<I::Item>) {
    (if n % 3 == 2 { items.nth_back(n % 2) } else { None }, forward(items, n))
}
