use crate::{logic, specification_only, variant};
use core::cmp::Ordering;
use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Rem, Sub, SubAssign};

/// An unbounded integer. The right operand of its operators may be of any integer type.
#[derive(Clone, Copy)]
pub struct Int(());

mod sealed {
    pub trait Sealed {}
}

/// The primitive integer types and [`Int`].
pub trait Integer: sealed::Sealed + Copy {}

impl sealed::Sealed for Int {}
impl Integer for Int {}

macro_rules! primitives {
    ($($name:ty)*) => {$(
        impl sealed::Sealed for $name {}
        impl Integer for $name {}
        impl From<$name> for Int {
            fn from(number: $name) -> Int {
                int(number)
            }
        }
    )*};
}
primitives!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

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

macro_rules! assignments {
    ($($name:ident $method:ident $operator:tt)*) => {$(
        impl<T: Integer> $name<T> for Int {
            fn $method(&mut self, other: T) {
                *self = *self $operator other;
            }
        }
    )*};
}
assignments!(AddAssign add_assign + SubAssign sub_assign - MulAssign mul_assign *);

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

impl Int {
    /// Prusti's name for [`int`].
    pub fn new(number: i64) -> Int {
        int(number)
    }

    /// Prusti's name for [`int`].
    pub fn new_usize(number: usize) -> Int {
        int(number)
    }

    /// The same number as a `T`. Like other arithmetic in a specification, it does not wrap.
    pub fn to<T: Integer>(self) -> T {
        specification_only()
    }

    /// The distance from zero.
    pub fn abs(self) -> Int {
        if self < 0 { -self } else { self }
    }

    /// The lesser of the two.
    pub fn min(self, other: impl Integer) -> Int {
        if self <= other { self } else { int(other) }
    }

    /// The greater of the two.
    pub fn max(self, other: impl Integer) -> Int {
        if self >= other { self } else { int(other) }
    }

    /// The distance between the two.
    pub fn abs_diff(self, other: impl Integer) -> Int {
        (self - other).abs()
    }

    /// A power. It is 1 for an exponent below 1.
    pub fn pow(self, exponent: impl Integer) -> Int {
        power(self, int(exponent))
    }

    /// The quotient that leaves a remainder that is not negative.
    pub fn div_euclid(self, other: impl Integer) -> Int {
        (self - self.rem_euclid(other)) / other
    }

    /// The remainder that is not negative.
    pub fn rem_euclid(self, other: impl Integer) -> Int {
        if self % other < 0 { self % other + int(other).abs() } else { self % other }
    }
}

#[logic]
#[variant(exponent)]
fn power(base: Int, exponent: Int) -> Int {
    if exponent < 1 { int(1) } else { base * power(base, exponent - 1) }
}
