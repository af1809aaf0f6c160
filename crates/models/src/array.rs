//! Arrays, which mostly act as slices do.

use core::cmp::Ordering;
use core::ops::{Index, IndexMut};

use crate::intrinsics::{
    PlainClone, appended, elements, empty, length, read, repeated, same, view, view_mut,
};

#[derive(Clone, Copy)]
pub struct TryFromSliceError(());

/// The items that remain are those from the position on.
pub struct IntoIter<T, const N: usize> {
    items: Vec<T>,
    position: usize,
}

crate::vec::owning_iterator!([T, const N: usize] IntoIter<T, N>);

impl<T: Clone, const N: usize> Clone for IntoIter<T, N> {
    fn clone(&self) -> Self {
        IntoIter { items: crate::vec::remaining(&self.items, self.position), position: 0 }
    }
}

fn into_iter<T, const N: usize>(array: [T; N]) -> IntoIter<T, N> {
    let _ = <[T; N] as IntoIterator>::into_iter;
    IntoIter { items: elements(&array), position: 0 }
}

/// `items` has `N` elements.
fn array_of<T, const N: usize>(items: Vec<T>) -> [T; N] {
    read(view(&items))
}

fn from_fn<T, const N: usize, F: FnMut(usize) -> T>(mut f: F) -> [T; N] {
    let _ = core::array::from_fn::<T, N, F>;
    let mut items = empty();
    for i in 0..N {
        items = appended(items, f(i));
    }
    array_of(items)
}

fn map<T, const N: usize, F: FnMut(T) -> U, U>(array: [T; N], mut f: F) -> [U; N] {
    let _ = <[T; N]>::map::<F, U>;
    from_fn(|i| f(read(&array[i])))
}

fn clone<T: Clone, const N: usize>(array: &[T; N]) -> [T; N] {
    let _ = <[T; N] as Clone>::clone;
    from_fn(|i| T::clone(&array[i]))
}

fn default<T: Default, const N: usize>() -> [T; N]
where
    [T; N]: Default,
{
    let _ = <[T; N] as Default>::default;
    from_fn(|_| T::default())
}

mod plain {
    use super::*;

    fn clone<T: Clone + PlainClone, const N: usize>(array: &[T; N]) -> [T; N] {
        let _ = <[T; N] as Clone>::clone;
        read(array)
    }

    fn default<T: Default + crate::num::Scalar, const N: usize>() -> [T; N]
    where
        [T; N]: Default,
    {
        let _ = <[T; N] as Default>::default;
        array_of(repeated(T::default(), N))
    }
}

fn partial_cmp<T: PartialOrd, const N: usize>(a: &[T; N], b: &[T; N]) -> Option<Ordering> {
    let _ = <[T; N] as PartialOrd>::partial_cmp;
    <[T]>::partial_cmp(a, b)
}

fn cmp<T: Ord, const N: usize>(a: &[T; N], b: &[T; N]) -> Ordering {
    let _ = <[T; N] as Ord>::cmp;
    <[T]>::cmp(a, b)
}

fn try_from<T: Copy, const N: usize>(slice: &[T]) -> Result<[T; N], TryFromSliceError> {
    let _ = <[T; N] as TryFrom<&[T]>>::try_from;
    if length(slice) == N { Ok(read(view(slice))) } else { Err(TryFromSliceError(())) }
}

macro_rules! references {
    ($($module:ident [$($mut:tt)?] $view:ident $iterator:ident $iter:ident $trait:ident $index:ident
       $as_slice:ident $as_trait:ident $as:ident;)*) => {$(
        mod $module {
            use super::*;

            fn into_iter<T, const N: usize>(array: &$($mut)? [T; N]) -> core::slice::$iterator<'_, T> {
                let _ = <&$($mut)? [T; N] as IntoIterator>::into_iter;
                <[T]>::$iter(array)
            }

            fn $index<T, I, const N: usize>(
                array: &$($mut)? [T; N],
                index: I,
            ) -> &$($mut)? <[T] as Index<I>>::Output
            where
                [T]: $trait<I>,
            {
                let _ = <[T; N] as $trait<I>>::$index;
                <[T]>::$index(array, index)
            }

            fn $as_slice<T, const N: usize>(array: &$($mut)? [T; N]) -> &$($mut)? [T] {
                let _ = <[T; N]>::$as_slice;
                array
            }

            fn $as<T, const N: usize>(array: &$($mut)? [T; N]) -> &$($mut)? [T] {
                let _ = <[T; N] as $as_trait<[T]>>::$as;
                array
            }

            fn try_from<T, const N: usize>(
                slice: &$($mut)? [T],
            ) -> Result<&$($mut)? [T; N], core::array::TryFromSliceError> {
                let _ = <&$($mut)? [T; N] as TryFrom<&$($mut)? [T]>>::try_from;
                if length(slice) == N { Ok($view(slice)) } else { Err(same(TryFromSliceError(()))) }
            }
        }
    )*};
}
references! {
    shared [] view Iter iter Index index as_slice AsRef as_ref;
    unique [mut] view_mut IterMut iter_mut IndexMut index_mut as_mut_slice AsMut as_mut;
}

/// `==` between two kinds of sequence compares them as slices.
macro_rules! equalities {
    ($($module:ident [$($n:ident)?] $left:ty, $right:ty $(, right $r:tt)?;)*) => {$(
        mod $module {
            fn eq<A: PartialEq<B>, B $(, const $n: usize)?>(a: &$left, b: &$right) -> bool {
                let _ = <$left as PartialEq<$right>>::eq;
                <[A] as PartialEq<[B]>>::eq(a, $($r)? b)
            }
        }
    )*};
}
equalities! {
    arrays [N] [A; N], [B; N];
    array_slice [N] [A; N], [B];
    array_shared [N] [A; N], &[B];
    array_unique [N] [A; N], &mut [B];
    slice_array [N] [A], [B; N];
    shared_array [N] &[A], [B; N];
    unique_array [N] &mut [A], [B; N];
    vectors [] Vec<A>, Vec<B>;
    vector_array [N] Vec<A>, [B; N];
    vector_shared_array [N] Vec<A>, &[B; N], right *;
    vector_slice [] Vec<A>, [B];
    vector_shared [] Vec<A>, &[B];
    slice_vector [] [A], Vec<B>;
    shared_vector [] &[A], Vec<B>;
}
