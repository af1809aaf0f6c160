use core::ops;

use rustydl_contracts::int;

use super::Integer;
use crate::intrinsics::{self, width, wrap};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wrapping<T>(pub T);

macro_rules! operators {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident $right:ty:
       |$a:ident, $b:pat_param| $value:expr;)*) => {$(
        impl<T: Integer> ops::$trait<$right> for Wrapping<T> {
            type Output = Self;
            fn $method(self, $b: $right) -> Self {
                let $a = self.0;
                Wrapping($value)
            }
        }

        impl<T: Integer> ops::$assign_trait<$right> for Wrapping<T> {
            fn $assign(&mut self, other: $right) {
                *self = ops::$trait::$method(*self, other);
            }
        }
    )*};
}
operators! {
    Add add AddAssign add_assign Wrapping<T>: |a, Wrapping(b)| wrap(int(a) + b);
    Sub sub SubAssign sub_assign Wrapping<T>: |a, Wrapping(b)| wrap(int(a) - b);
    Mul mul MulAssign mul_assign Wrapping<T>: |a, Wrapping(b)| wrap(int(a) * b);
    BitAnd bitand BitAndAssign bitand_assign Wrapping<T>: |a, Wrapping(b)| intrinsics::bitand(a, b);
    BitOr bitor BitOrAssign bitor_assign Wrapping<T>: |a, Wrapping(b)| intrinsics::bitor(a, b);
    BitXor bitxor BitXorAssign bitxor_assign Wrapping<T>: |a, Wrapping(b)| intrinsics::bitxor(a, b);
    Shl shl ShlAssign shl_assign usize: |a, b| intrinsics::shl(a, b % width::<T>() as usize);
    Shr shr ShrAssign shr_assign usize: |a, b| intrinsics::shr(a, b % width::<T>() as usize);
}
