//! The methods of the twelve integer types, each written once over unbounded integers.

use core::marker::PhantomData;

use rustydl_contracts::Int;

use crate::intrinsics::{self, greatest, least, width};

/// Names a method of every integer type, or of those with one signedness.
macro_rules! method {
    ($name:ident) => {
        method!(signed $name);
        method!(unsigned $name);
    };
    (signed $name:ident) => { method!($name: i8 i16 i32 i64 i128 isize); };
    (unsigned $name:ident) => { method!($name: u8 u16 u32 u64 u128 usize); };
    ($name:ident: $($ty:ident)*) => { $(let _ = ($ty::$name, core::marker::PhantomData::<$ty>);)* };
}

mod arithmetic;
mod bits;
mod nonzero;
mod wrapping;

/// Integers, `bool` and `char`.
pub trait Scalar: Copy {}

impl Scalar for bool {}
impl Scalar for char {}

pub trait Integer: Scalar + rustydl_contracts::Integer {
    type Signed: Integer;
    type Unsigned: Integer;
}

macro_rules! integers {
    ($($signed:ident $unsigned:ident)*) => {$(
        integers!(@ $signed $signed $unsigned);
        integers!(@ $unsigned $signed $unsigned);
    )*};
    (@ $ty:ident $signed:ident $unsigned:ident) => {
        impl Scalar for $ty {}
        impl Integer for $ty {
            type Signed = $signed;
            type Unsigned = $unsigned;
        }
    };
}
integers!(i8 u8 i16 u16 i32 u32 i64 u64 i128 u128 isize usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TryFromIntError(pub ());

#[derive(Clone)]
pub struct ParseIntError(intrinsics::Opaque);

pub fn fits<T: Integer>(number: Int) -> bool {
    number >= least::<T>() && number <= greatest::<T>()
}

pub fn if_it_fits<T: Integer>(number: Int) -> Option<T> {
    if fits::<T>(number) { Some(number.to()) } else { None }
}

pub fn checked<T: Integer>(number: Int) -> T {
    if fits::<T>(number) { number.to() } else { panic!("the result overflows") }
}

fn saturated<T: Integer>(number: Int) -> T {
    number.max(least::<T>()).min(greatest::<T>()).to()
}

fn overflowed<T: Integer>(number: Int) -> (T, bool) {
    (intrinsics::wrap(number), !fits::<T>(number))
}

fn MIN<T: Integer>() -> T {
    method!(MIN);
    least()
}

fn MAX<T: Integer>() -> T {
    method!(MAX);
    greatest()
}

fn BITS<T: Integer>() -> u32 {
    method!(BITS);
    width::<T>()
}

fn min_value<T: Integer>() -> T {
    method!(min_value);
    least()
}

fn max_value<T: Integer>() -> T {
    method!(max_value);
    greatest()
}

/// The constants of the modules `std::u8` and so on.
mod legacy {
    use super::*;

    macro_rules! constant {
        ($name:ident) => { constant!($name: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize); };
        ($name:ident: $($ty:ident)*) => { $(let _ = (core::$ty::$name, PhantomData::<$ty>);)* };
    }

    fn MIN<T: Integer>() -> T {
        constant!(MIN);
        least()
    }

    fn MAX<T: Integer>() -> T {
        constant!(MAX);
        greatest()
    }
}
