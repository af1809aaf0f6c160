//! Each iterator is a slice and a position in it, and cannot panic whatever these are.

use rustydl_contracts::{Int, int};

use crate::intrinsics::{length, part, part_mut, same};
use crate::iter::{Hint, Indexed, Inert, exact_hint};

macro_rules! elements {
    ($name:ident $method:ident $module:ident $part:ident [$($mut:tt)?]) => {
        pub struct $name<'a, T> {
            slice: &'a $($mut)? [T],
            position: usize,
        }

        fn $method<T>(slice: &$($mut)? [T]) -> $name<'_, T> {
            let _ = <[T]>::$method;
            $name { slice, position: 0 }
        }

        mod $module {
            fn into_iter<T>(slice: &$($mut)? [T]) -> super::$name<'_, T> {
                let _ = <&$($mut)? [T] as IntoIterator>::into_iter;
                super::$name { slice, position: 0 }
            }
        }

        impl<'a, T> Iterator for $name<'a, T> {
            type Item = &'a $($mut)? T;
            fn next(&mut self) -> Option<Self::Item> {
                let index = self.position;
                if index < length(self.slice) {
                    self.position = (int(index) + 1).to();
                    Some(same(&$($mut)? self.slice[index]))
                } else {
                    None
                }
            }
            fn nth(&mut self, n: usize) -> Option<Self::Item> {
                self.position = (int(self.position) + n).min(length(self.slice)).to();
                self.next()
            }
            fn size_hint(&self) -> Hint {
                exact_hint(self.length())
            }
        }

        impl<T> DoubleEndedIterator for $name<'_, T> {
            fn next_back(&mut self) -> Option<Self::Item> {
                self.nth_back(0)
            }
            fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
                let end = length(self.slice);
                if int(self.position) + n >= end {
                    self.position = end;
                    return None;
                }
                let index = (int(end) - n - 1).to();
                let item = same(&$($mut)? self.slice[index]);
                self.slice = same($part(self.slice, 0, index));
                Some(item)
            }
        }

        impl<T> ExactSizeIterator for $name<'_, T> {}
        impl<T> Inert for $name<'_, T> {}

        impl<T> Indexed for $name<'_, T> {
            fn length(&self) -> Int {
                (int(length(self.slice)) - self.position).max(0)
            }
            fn at(self, index: Int) -> Self::Item {
                &$($mut)? self.slice[(index + self.position).to::<usize>()]
            }
        }
    };
}
elements!(Iter iter shared part []);
elements!(IterMut iter_mut unique part_mut [mut]);

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Iter { ..*self }
    }
}

impl<'a, T> Iter<'a, T> {
    fn as_slice(&self) -> &'a [T] {
        let _ = core::slice::Iter::<T>::as_slice;
        let end = length(self.slice);
        part(self.slice, self.position.min(end), end)
    }
}

/// Iterators over pieces. Each starts a `$stride` after the last, and needs `$least` elements.
macro_rules! pieces {
    ($($name:ident $method:ident $part:ident [$($mut:tt)?] |$size:ident| $stride:expr, $least:expr;)*) => {$(
        pub struct $name<'a, T> {
            slice: &'a $($mut)? [T],
            position: usize,
            size: usize,
        }

        fn $method<T>(slice: &$($mut)? [T], size: usize) -> $name<'_, T> {
            let _ = <[T]>::$method;
            assert!(size != 0, "the size of the pieces is zero");
            $name { slice, position: 0, size }
        }

        impl<'a, T> Iterator for $name<'a, T> {
            type Item = &'a $($mut)? [T];
            fn next(&mut self) -> Option<Self::Item> {
                let ($size, start, limit) = (self.size, self.position, length(self.slice));
                if int(start) + $least > limit {
                    return None;
                }
                self.position = (int(start) + $stride).min(limit).to();
                Some(same($part(self.slice, start, (int(start) + $size).min(limit).to())))
            }
            fn nth(&mut self, n: usize) -> Option<Self::Item> {
                #[allow(unused_variables, reason = "windows advance by one")]
                let $size = self.size;
                self.position = (int(n) * $stride + self.position).min(length(self.slice)).to();
                self.next()
            }
            fn size_hint(&self) -> Hint {
                exact_hint(self.length())
            }
        }

        impl<T> ExactSizeIterator for $name<'_, T> {}
        impl<T> Inert for $name<'_, T> {}

        impl<T> Indexed for $name<'_, T> {
            fn length(&self) -> Int {
                let $size = self.size;
                let spare = int(length(self.slice)) - self.position - $least;
                if spare < 0 { int(0) } else { spare / $stride + 1 }
            }
            fn at(self, index: Int) -> Self::Item {
                let $size = self.size;
                let start = index * $stride + self.position;
                let end = (start + $size).min(length(self.slice));
                $part(self.slice, start.to(), end.to())
            }
        }
    )*};
}
pieces! {
    Windows windows part [] |size| 1, size;
    Chunks chunks part [] |size| size, 1;
    ChunksMut chunks_mut part_mut [mut] |size| size, 1;
    ChunksExact chunks_exact part [] |size| size, size;
    ChunksExactMut chunks_exact_mut part_mut [mut] |size| size, size;
}

impl<'a, T> ChunksExact<'a, T> {
    fn remainder(&self) -> &'a [T] {
        let _ = core::slice::ChunksExact::<T>::remainder;
        let end = length(self.slice);
        part(self.slice, end - end % self.size, end)
    }
}
