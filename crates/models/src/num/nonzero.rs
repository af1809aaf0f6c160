use rustydl_contracts::int;

use super::Integer;
use crate::intrinsics::assume;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct NonZero<T>(T);

/// The bound that the real type needs cannot be named, so each type is listed.
macro_rules! of_each_type {
    ($name:ident) => { of_each_type!($name: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize); };
    ($name:ident: $($ty:ident)*) => {
        $(let _ = (core::num::NonZero::<$ty>::$name, core::marker::PhantomData::<$ty>);)*
    };
}

fn new<T: Integer>(number: T) -> Option<NonZero<T>> {
    of_each_type!(new);
    if int(number) == 0 { None } else { Some(NonZero(number)) }
}

fn get<T: Integer>(number: NonZero<T>) -> T {
    of_each_type!(get);
    assume(int(number.0) != 0);
    number.0
}
