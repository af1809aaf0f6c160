mod vec_deque {
    use core::ops::{Index, IndexMut};
    use std::collections::VecDeque as Real;

    use rustydl_contracts::{Int, int};

    use crate::iter::{Hint, Indexed, Inert};

    /// The front is the first item.
    #[derive(Clone, PartialEq, Eq)]
    pub struct VecDeque<T>(Vec<T>);

    methods! {
        [T] VecDeque<T> = Real<T>;
        fn new() -> Self = VecDeque(Vec::new());
        fn with_capacity(capacity: usize) -> Self = VecDeque(Vec::with_capacity(capacity));
        fn reserve(&mut self, more: usize) = self.0.reserve(more);
        fn len(&self) -> usize = self.0.len();
        fn is_empty(&self) -> bool = self.0.is_empty();
        fn clear(&mut self) = self.0.clear();
        fn truncate(&mut self, end: usize) = self.0.truncate(end);
        fn get(&self, index: usize) -> Option<&T> = self.0.get(index);
        fn get_mut(&mut self, index: usize) -> Option<&mut T> = self.0.get_mut(index);
        fn front(&self) -> Option<&T> = self.0.first();
        fn front_mut(&mut self) -> Option<&mut T> = self.0.first_mut();
        fn back(&self) -> Option<&T> = self.0.last();
        fn back_mut(&mut self) -> Option<&mut T> = self.0.last_mut();
        fn swap(&mut self, i: usize, j: usize) = self.0.swap(i, j);
        fn push_back(&mut self, item: T) = self.0.push(item);
        fn push_front(&mut self, item: T) = self.0.insert(0, item);
        fn pop_back(&mut self) -> Option<T> = self.0.pop();
        fn pop_front(&mut self) -> Option<T> =
            if self.0.is_empty() { None } else { Some(self.0.remove(0)) };
    }

    pub struct Iter<'a, T>(core::slice::Iter<'a, T>);

    fn iter<T>(queue: &VecDeque<T>) -> Iter<'_, T> {
        let _ = Real::<T>::iter;
        Iter(queue.0.iter())
    }

    impl<'a, T> IntoIterator for &'a VecDeque<T> {
        type Item = &'a T;
        type IntoIter = Iter<'a, T>;
        fn into_iter(self) -> Iter<'a, T> {
            iter(self)
        }
    }

    impl<'a, T> Iterator for Iter<'a, T> {
        type Item = &'a T;
        fn next(&mut self) -> Option<&'a T> {
            self.0.next()
        }
        fn nth(&mut self, n: usize) -> Option<&'a T> {
            self.0.nth(n)
        }
        fn size_hint(&self) -> Hint {
            self.0.size_hint()
        }
    }

    impl<T> DoubleEndedIterator for Iter<'_, T> {
        fn next_back(&mut self) -> Option<Self::Item> {
            self.0.next_back()
        }
    }

    impl<T> ExactSizeIterator for Iter<'_, T> {}
    impl<T> Inert for Iter<'_, T> {}

    impl<T> Indexed for Iter<'_, T> {
        fn length(&self) -> Int {
            int(self.0.len())
        }
        fn at(self, index: Int) -> Self::Item {
            &self.0.as_slice()[index.to::<usize>()]
        }
    }

    impl<T> Default for VecDeque<T> {
        fn default() -> Self {
            VecDeque(Vec::new())
        }
    }

    impl<T> From<Vec<T>> for VecDeque<T> {
        fn from(items: Vec<T>) -> Self {
            VecDeque(items)
        }
    }

    impl<T> Index<usize> for VecDeque<T> {
        type Output = T;
        fn index(&self, index: usize) -> &T {
            &self.0[index]
        }
    }

    impl<T> IndexMut<usize> for VecDeque<T> {
        fn index_mut(&mut self, index: usize) -> &mut T {
            &mut self.0[index]
        }
    }
}

/// Functions can hold these, and external specifications can describe them.
macro_rules! abstract_types {
    ($($name:ident<$($T:ident $(= $default:ty)?),*>;)*) => {$(
        pub struct $name<$($T $(= $default)?),*>(
            crate::intrinsics::Opaque,
            core::marker::PhantomData<($($T,)*)>,
        );
    )*};
}
abstract_types! {
    BTreeMap<K, V>;
    BTreeSet<T>;
    BinaryHeap<T>;
    LinkedList<T>;
    HashMap<K, V, S = std::hash::RandomState>;
    HashSet<T, S = std::hash::RandomState>;
}
