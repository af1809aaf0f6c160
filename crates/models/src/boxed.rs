//! A `Box` is its contents.

use core::cmp::Ordering;
use core::ops::{Deref, DerefMut};

fn clone<T: Clone>(boxed: &Box<T>) -> Box<T> {
    let _ = <Box<T> as Clone>::clone;
    Box::new(T::clone(boxed))
}

mod slices {
    fn clone<T: Clone>(boxed: &Box<[T]>) -> Box<[T]> {
        let _ = <Box<[T]> as Clone>::clone;
        boxed.to_vec().into_boxed_slice()
    }

    fn from<T>(items: Vec<T>) -> Box<[T]> {
        let _ = <Box<[T]> as From<Vec<T>>>::from;
        items.into_boxed_slice()
    }
}

fn default<T: Default>() -> Box<T> {
    let _ = <Box<T> as Default>::default;
    Box::new(T::default())
}

fn from<T>(value: T) -> Box<T> {
    let _ = <Box<T> as From<T>>::from;
    Box::new(value)
}

macro_rules! contents {
    ($($name:ident $trait:path, [$($mut:tt)?];)*) => {$(
        fn $name<T: ?Sized>(boxed: &$($mut)? Box<T>) -> &$($mut)? T {
            let _ = <Box<T> as $trait>::$name;
            &$($mut)? **boxed
        }
    )*};
}
contents! {
    deref Deref, [];
    deref_mut DerefMut, [mut];
    as_ref AsRef<T>, [];
    as_mut AsMut<T>, [mut];
}

macro_rules! comparisons {
    ($($trait:ident: $($name:ident)* -> $output:ty;)*) => {$($(
        fn $name<T: ?Sized + $trait>(a: &Box<T>, b: &Box<T>) -> $output {
            let _ = <Box<T> as $trait>::$name;
            T::$name(&**a, &**b)
        }
    )*)*};
}
comparisons! {
    PartialEq: eq ne -> bool;
    PartialOrd: lt le gt ge -> bool;
    PartialOrd: partial_cmp -> Option<Ordering>;
    Ord: cmp -> Ordering;
}
