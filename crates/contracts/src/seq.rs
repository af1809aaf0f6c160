use crate::{Int, Integer, exists, forall, formula, int, logic, specification_only, variant};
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

    /// The number of elements.
    pub fn len(self) -> Int {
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
}

impl<T> Seq<T> {
    /// The sequence of one element.
    #[logic]
    pub fn singleton(element: T) -> Self {
        Self::empty().push(element)
    }

    /// Whether there are no elements.
    #[logic]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The element at `index`, if there is one.
    #[logic]
    pub fn get(self, index: impl Integer) -> Option<T> {
        if int(index) >= 0 && self.len() > index { Some(self[index]) } else { None }
    }

    /// All elements but the first.
    #[logic]
    pub fn tail(self) -> Self {
        self.subsequence(1, self.len())
    }

    /// Whether some element is equal to `element` in the logic.
    #[logic]
    pub fn contains(self, element: T) -> bool {
        formula!(exists(|k: Int| k >= 0 && k < self.len() && self[k] === element))
    }

    /// How often `element` occurs.
    #[logic]
    pub fn count(self, element: T) -> Int {
        occurrences(self, element, self.len())
    }

    /// Whether each value occurs as often here as in `other`.
    #[logic]
    pub fn permutation_of(self, other: Self) -> bool {
        self.len() == other.len() && forall(|value: T| self.count(value) == other.count(value))
    }

    /// Whether `other` is this sequence with the elements at `i` and `j` swapped.
    #[logic]
    pub fn exchange(self, other: Self, i: impl Integer, j: impl Integer) -> bool {
        other == self.set(i, self[j]).set(j, self[i])
    }
}

impl<T: PartialOrd> Seq<T> {
    /// Whether the elements from `start` up to, and without, `end` never go down.
    #[logic]
    pub fn sorted_range(self, start: impl Integer, end: impl Integer) -> bool {
        formula!(forall(|i: Int, j: Int| i >= start && i < j && j < end ==> self[i] <= self[j]))
    }

    /// Whether the elements never go down.
    #[logic]
    pub fn sorted(self) -> bool {
        self.sorted_range(0, self.len())
    }
}

#[logic]
#[variant(end)]
fn occurrences<T>(elements: Seq<T>, element: T, end: Int) -> Int {
    if end <= 0 {
        int(0)
    } else if formula!(elements[end - 1] === element) {
        occurrences(elements, element, end - 1) + 1
    } else {
        occurrences(elements, element, end - 1)
    }
}

/// Prusti's and RML's names.
impl<T> Seq<T> {
    /// The same as [`Seq::singleton`].
    #[logic]
    pub fn single(element: T) -> Self {
        Self::singleton(element)
    }

    /// The same as indexing.
    #[logic]
    pub fn lookup(self, index: impl Integer) -> T {
        self[index]
    }

    /// The same as `==`.
    #[logic]
    pub fn ext_eq(self, other: Self) -> bool {
        self == other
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
