//! The types of the language. A reference or a box is what it points to, and is leaked.

use crate::{Get, Put, Reader, Writer, unbuildable};

macro_rules! integers {
    ($($ty:ty)*) => {$(
        impl Get for $ty {
            fn get(input: &mut Reader) -> $ty {
                input.number(5)
            }
        }

        impl Put for $ty {
            fn put(&self, output: &mut Writer) {
                output.number(self)
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl Get for bool {
    fn get(input: &mut Reader) -> bool {
        input.number::<u8>(2) == 1
    }
}

impl Put for bool {
    fn put(&self, output: &mut Writer) {
        output.number(&u8::from(*self))
    }
}

impl Get for char {
    fn get(input: &mut Reader) -> char {
        char::from_u32(input.number(128)).unwrap_or_else(|| unbuildable::<char>())
    }
}

impl Put for char {
    fn put(&self, output: &mut Writer) {
        output.number(&u32::from(*self))
    }
}

macro_rules! tuples {
    ($($count:literal ($($T:ident $at:tt)*))*) => {$(
        impl<$($T),*> Get for ($($T,)*) {
            fn get(input: &mut Reader) -> Self {
                input.variant(&[$count]);
                ($($T::get(input),)*)
            }
        }

        impl<$($T),*> Put for ($($T,)*) {
            fn put(&self, output: &mut Writer) {
                output.data(0, &[$(&self.$at),*])
            }
        }
    )*};
}
tuples! {
    0 ()
    1 (A 0)
    2 (A 0 B 1)
    3 (A 0 B 1 C 2)
    4 (A 0 B 1 C 2 D 3)
    5 (A 0 B 1 C 2 D 3 E 4)
    6 (A 0 B 1 C 2 D 3 E 4 F 5)
    7 (A 0 B 1 C 2 D 3 E 4 F 5 G 6)
    8 (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7)
}

impl<T> Get for Vec<T> {
    fn get(input: &mut Reader) -> Vec<T> {
        let mut elements = Vec::new();
        let length = input.length();
        while elements.len() < length {
            elements.push(T::get(input));
        }
        elements
    }
}

impl<T, const N: usize> Get for [T; N] {
    fn get(input: &mut Reader) -> [T; N] {
        if input.length() != N && matches!(input, Reader::Words(_)) {
            unbuildable::<Self>()
        }
        std::array::from_fn(|_| T::get(input))
    }
}

impl<T> Put for [T] {
    fn put(&self, output: &mut Writer) {
        output.sequence(self.len(), &|at, output| T::put(&self[at], output))
    }
}

impl<T, const N: usize> Put for [T; N] {
    fn put(&self, output: &mut Writer) {
        <[T]>::put(self, output)
    }
}

impl Put for str {
    fn put(&self, output: &mut Writer) {
        <[u8]>::put(self.as_bytes(), output)
    }
}

trait Boxed {
    fn boxed(input: &mut Reader) -> Box<Self>;
}

impl<T: ?Sized> Boxed for T {
    default fn boxed(_: &mut Reader) -> Box<T> {
        unbuildable::<T>()
    }
}

impl<T> Boxed for T {
    fn boxed(input: &mut Reader) -> Box<T> {
        Box::new(T::get(input))
    }
}

impl<T> Boxed for [T] {
    fn boxed(input: &mut Reader) -> Box<[T]> {
        Vec::get(input).into_boxed_slice()
    }
}

impl Boxed for str {
    fn boxed(input: &mut Reader) -> Box<str> {
        String::from_utf8(Vec::get(input)).unwrap_or_else(|_| unbuildable::<str>()).into()
    }
}

impl<T: ?Sized> Get for Box<T> {
    fn get(input: &mut Reader) -> Self {
        T::boxed(input)
    }
}

impl<T: ?Sized> Get for &T {
    fn get(input: &mut Reader) -> Self {
        Box::leak(T::boxed(input))
    }
}

impl<T: ?Sized> Get for &mut T {
    fn get(input: &mut Reader) -> Self {
        Box::leak(T::boxed(input))
    }
}

macro_rules! pointers {
    ($([$($params:tt)*] $ty:ty => $target:ty;)*) => {$(
        impl<$($params)*> Put for $ty {
            fn put(&self, output: &mut Writer) {
                <$target>::put(&**self, output)
            }
        }
    )*};
}
pointers! {
    [T: ?Sized] &T => T;
    [T: ?Sized] &mut T => T;
    [T: ?Sized] Box<T> => T;
    [T] Vec<T> => [T];
}
