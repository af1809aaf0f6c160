use core::cmp::Ordering::{self as Order, Equal, Greater, Less};

use crate::intrinsics;
use crate::num::Scalar;

#[derive(Clone, Copy, Eq)]
pub enum Ordering {
    Less = -1,
    Equal = 0,
    Greater = 1,
}

impl PartialEq for Ordering {
    fn eq(&self, other: &Self) -> bool {
        intrinsics::identical(self, other)
    }
}

impl PartialOrd for Ordering {
    fn partial_cmp(&self, other: &Self) -> Option<Order> {
        Some(self.cmp(other))
    }
}

impl Ord for Ordering {
    fn cmp(&self, other: &Self) -> Order {
        (*self as i8).cmp(&(*other as i8))
    }
}

macro_rules! tests {
    ($($name:ident $pattern:pat,)*) => {$(
        fn $name(order: Order) -> bool {
            let _ = Order::$name;
            matches!(order, $pattern)
        }
    )*};
}
tests! {
    is_eq Equal,
    is_ne Less | Greater,
    is_lt Less,
    is_le Less | Equal,
    is_gt Greater,
    is_ge Greater | Equal,
}

fn reverse(order: Order) -> Order {
    let _ = Order::reverse;
    match order {
        Less => Greater,
        Equal => Equal,
        Greater => Less,
    }
}

fn then(first: Order, second: Order) -> Order {
    let _ = Order::then;
    if let Equal = first { second } else { first }
}

fn then_with<F: FnOnce() -> Order>(first: Order, second: F) -> Order {
    let _ = Order::then_with::<F>;
    if let Equal = first { second() } else { first }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Reverse<T>(pub T);

macro_rules! reversed {
    ($($name:ident $output:ty;)*) => {$(
        fn $name(&self, other: &Self) -> $output {
            other.0.$name(&self.0)
        }
    )*};
}

impl<T: PartialOrd> PartialOrd for Reverse<T> {
    reversed!(partial_cmp Option<Order>; lt bool; le bool; gt bool; ge bool;);
}

impl<T: Ord> Ord for Reverse<T> {
    reversed!(cmp Order;);
}

fn min<T: Ord>(a: T, b: T) -> T {
    let _ = core::cmp::min::<T>;
    a.min(b)
}

fn max<T: Ord>(a: T, b: T) -> T {
    let _ = core::cmp::max::<T>;
    a.max(b)
}

/// The methods that the traits provide.
mod provided {
    use super::*;

    fn ne<A: ?Sized + PartialEq<B>, B: ?Sized>(a: &A, b: &B) -> bool {
        let _ = <A as PartialEq<B>>::ne;
        !A::eq(a, b)
    }

    macro_rules! comparisons {
        ($($name:ident $pattern:pat,)*) => {$(
            fn $name<A: ?Sized + PartialOrd<B>, B: ?Sized>(a: &A, b: &B) -> bool {
                let _ = <A as PartialOrd<B>>::$name;
                matches!(A::partial_cmp(a, b), Some($pattern))
            }
        )*};
    }
    comparisons! {
        lt Less,
        le Less | Equal,
        gt Greater,
        ge Greater | Equal,
    }

    fn min<T: Ord>(a: T, b: T) -> T {
        let _ = <T as Ord>::min;
        if b < a { b } else { a }
    }

    fn max<T: Ord>(a: T, b: T) -> T {
        let _ = <T as Ord>::max;
        if b < a { a } else { b }
    }

    fn clamp<T: Ord>(value: T, low: T, high: T) -> T {
        let _ = <T as Ord>::clamp;
        assert!(low <= high, "the lower bound of `clamp` is above the upper");
        if value < low {
            low
        } else if value > high {
            high
        } else {
            value
        }
    }
}

mod scalars {
    use super::*;

    macro_rules! comparisons {
        ($($trait:ident $name:ident)*) => {$(
            fn $name<T: Scalar + $trait>(a: &T, b: &T) -> bool {
                let _ = <T as $trait>::$name;
                intrinsics::$name(*a, *b)
            }
        )*};
    }
    comparisons!(PartialEq eq PartialEq ne PartialOrd lt PartialOrd le PartialOrd gt PartialOrd ge);

    fn partial_cmp<T: Scalar + Ord>(a: &T, b: &T) -> Option<Order> {
        let _ = <T as PartialOrd>::partial_cmp;
        Some(cmp(a, b))
    }

    fn cmp<T: Scalar + Ord>(a: &T, b: &T) -> Order {
        let _ = <T as Ord>::cmp;
        if intrinsics::lt(*a, *b) {
            Less
        } else if intrinsics::eq(*a, *b) {
            Equal
        } else {
            Greater
        }
    }

    fn min<T: Scalar + Ord>(a: T, b: T) -> T {
        let _ = <T as Ord>::min;
        if intrinsics::lt(b, a) { b } else { a }
    }

    fn max<T: Scalar + Ord>(a: T, b: T) -> T {
        let _ = <T as Ord>::max;
        if intrinsics::lt(b, a) { a } else { b }
    }
}

/// Pointers compare as their targets do, with each method forwarded.
macro_rules! forward {
    ($trait:ident [$($name:ident -> $output:ty),*] $left:ty, $right:ty) => {$(
        fn $name<A: ?Sized + $trait<B>, B: ?Sized>(a: &$left, b: &$right) -> $output {
            let _ = <$left as $trait<$right>>::$name;
            A::$name(&**a, &**b)
        }
    )*};
    ($module:ident: $left:ty, $right:ty $(, $ordered:ident)?) => {
        mod $module {
            forward!(PartialEq [eq -> bool, ne -> bool] $left, $right);
            $(
                use super::$ordered;
                forward!(PartialOrd [partial_cmp -> Option<Order>] $left, $right);
                forward!(PartialOrd [lt -> bool, le -> bool, gt -> bool, ge -> bool] $left, $right);

                fn cmp<A: ?Sized + Ord>(a: &$left, b: &$left) -> Order {
                    let _ = <$left as Ord>::cmp;
                    A::cmp(&**a, &**b)
                }
            )?
        }
    };
}
forward!(shared: &A, &B, Order);
forward!(unique: &mut A, &mut B, Order);
forward!(shared_with_unique: &A, &mut B);
forward!(unique_with_shared: &mut A, &B);
