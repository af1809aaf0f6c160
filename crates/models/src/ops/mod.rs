//! Operators on primitives and on references to them, reached through generic code.

mod range;

use core::ops::{self, Deref, DerefMut};

pub use range::Window;

use crate::intrinsics;
use crate::num::Scalar;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ControlFlow<B, C = ()> {
    Continue(C),
    Break(B),
}

fn is_break<B, C>(flow: &ControlFlow<B, C>) -> bool {
    let _ = ops::ControlFlow::<B, C>::is_break;
    matches!(flow, ControlFlow::Break(_))
}

fn is_continue<B, C>(flow: &ControlFlow<B, C>) -> bool {
    let _ = ops::ControlFlow::<B, C>::is_continue;
    matches!(flow, ControlFlow::Continue(_))
}

/// A scalar, or a reference to one.
pub trait Operand {
    type Value: Scalar;
    fn value(self) -> Self::Value;
}

macro_rules! operands {
    ($($ty:ident)*) => {$(
        impl Operand for $ty {
            type Value = $ty;
            fn value(self) -> $ty {
                self
            }
        }
    )*};
}
operands!(bool i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl<T: Scalar> Operand for &T {
    type Value = T;
    fn value(self) -> T {
        *self
    }
}

macro_rules! binary {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident;)*) => {$(
        fn $method<L: Operand + ops::$trait<R>, R: Operand>(a: L, b: R) -> L::Value {
            let _ = <L as ops::$trait<R>>::$method;
            intrinsics::$method(a.value(), b.value())
        }

        fn $assign<L: Scalar + ops::$assign_trait<R>, R: Operand>(a: &mut L, b: R) {
            let _ = <L as ops::$assign_trait<R>>::$assign;
            *a = intrinsics::$method(*a, b.value());
        }
    )*};
}
binary! {
    Add add AddAssign add_assign;
    Sub sub SubAssign sub_assign;
    Mul mul MulAssign mul_assign;
    Div div DivAssign div_assign;
    Rem rem RemAssign rem_assign;
    BitAnd bitand BitAndAssign bitand_assign;
    BitOr bitor BitOrAssign bitor_assign;
    BitXor bitxor BitXorAssign bitxor_assign;
    Shl shl ShlAssign shl_assign;
    Shr shr ShrAssign shr_assign;
}

fn neg<T: Operand + ops::Neg>(a: T) -> T::Value {
    let _ = <T as ops::Neg>::neg;
    intrinsics::neg(a.value())
}

fn not<T: Operand + ops::Not>(a: T) -> T::Value {
    let _ = <T as ops::Not>::not;
    intrinsics::not(a.value())
}

fn deref<'a, T: ?Sized>(reference: &'a &T) -> &'a T {
    let _ = <&T as Deref>::deref;
    *reference
}

mod unique {
    use super::*;

    fn deref<'a, T: ?Sized>(reference: &'a &mut T) -> &'a T {
        let _ = <&mut T as Deref>::deref;
        &**reference
    }

    fn deref_mut<'a, T: ?Sized>(reference: &'a mut &mut T) -> &'a mut T {
        let _ = <&mut T as DerefMut>::deref_mut;
        &mut **reference
    }
}

fn then<T, F: FnOnce() -> T>(condition: bool, value: F) -> Option<T> {
    let _ = bool::then::<T, F>;
    if condition { Some(value()) } else { None }
}

fn then_some<T>(condition: bool, value: T) -> Option<T> {
    let _ = bool::then_some::<T>;
    if condition { Some(value) } else { None }
}
