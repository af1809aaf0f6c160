use crate::specification_only;
use core::cmp::Ordering;
use core::ops::{Add, Div, Mul, Neg, Rem, Sub};

/// An unbounded integer. The right operand of its operators may be of any integer type.
#[derive(Clone, Copy)]
pub struct Int(());

mod sealed {
    pub trait Sealed {}
}

/// The primitive integer types and [`Int`].
pub trait Integer: sealed::Sealed + Copy {}

macro_rules! integers {
    ($($name:ty)*) => { $(impl sealed::Sealed for $name {} impl Integer for $name {})* };
}
integers!(Int u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// The same number as an [`Int`].
pub fn int<T: Integer>(_number: T) -> Int {
    specification_only()
}

macro_rules! operators {
    ($($name:ident $method:ident)*) => {$(
        impl<T: Integer> $name<T> for Int {
            type Output = Int;
            fn $method(self, _: T) -> Int {
                specification_only()
            }
        }
    )*};
}
operators!(Add add Sub sub Mul mul Div div Rem rem);

impl Neg for Int {
    type Output = Int;
    fn neg(self) -> Int {
        specification_only()
    }
}

impl<T: Integer> PartialEq<T> for Int {
    fn eq(&self, _: &T) -> bool {
        specification_only()
    }
}

impl<T: Integer> PartialOrd<T> for Int {
    fn partial_cmp(&self, _: &T) -> Option<Ordering> {
        specification_only()
    }
}

macro_rules! methods {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        pub fn $name<T: Integer>(self, _other: T) -> Int {
            specification_only()
        }
    )*};
}

impl Int {
    /// The distance from zero.
    pub fn abs(self) -> Int {
        specification_only()
    }

    methods! {
        /// The lesser of the two.
        min
        /// The greater of the two.
        max
        /// The distance between the two.
        abs_diff
        /// A power. It is 1 for an exponent below 1.
        pow
        /// The quotient that leaves a remainder that is not negative.
        div_euclid
        /// The remainder that is not negative.
        rem_euclid
    }
}
