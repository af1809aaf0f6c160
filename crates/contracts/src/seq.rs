use crate::{Int, Integer, specification_only};
use core::marker::PhantomData;
use core::ops::Index;

/// A finite sequence of any length. Indices may be of any integer type.
pub struct Seq<T>(PhantomData<T>);

/// The elements of a slice, an array or a `Vec`: `seq(&v)`.
pub fn seq<T>(_elements: &[T]) -> Seq<T> {
    specification_only()
}

impl<T> Seq<T> {
    /// The sequence without elements.
    pub fn empty() -> Self {
        specification_only()
    }

    /// The sequence of one element.
    pub fn singleton(_element: T) -> Self {
        specification_only()
    }

    /// The number of elements.
    pub fn len(self) -> Int {
        specification_only()
    }

    /// Whether there are no elements.
    pub fn is_empty(self) -> bool {
        specification_only()
    }

    /// Whether some element is equal to `element` in the logic.
    pub fn contains(self, _element: T) -> bool {
        specification_only()
    }

    /// This sequence with one element replaced.
    pub fn set(self, _index: impl Integer, _element: T) -> Self {
        specification_only()
    }

    /// This sequence with one more element at its end.
    pub fn push(self, _element: T) -> Self {
        specification_only()
    }

    /// This sequence followed by `other`.
    pub fn concat(self, _other: Self) -> Self {
        specification_only()
    }

    /// The elements from `start` up to, and without, `end`.
    pub fn subsequence(self, _start: impl Integer, _end: impl Integer) -> Self {
        specification_only()
    }

    /// All elements but the first.
    pub fn tail(self) -> Self {
        specification_only()
    }
}

impl<T> Clone for Seq<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Seq<T> {}

impl<T, I: Integer> Index<I> for Seq<T> {
    type Output = T;
    fn index(&self, _: I) -> &T {
        specification_only()
    }
}

/// Equality in the logic, as `===`.
impl<T> PartialEq for Seq<T> {
    fn eq(&self, _: &Self) -> bool {
        specification_only()
    }
}
