use core::num::TryFromIntError;

use rustydl_contracts::int;

use crate::intrinsics::{cast, same};
use crate::num::{self, Integer, Scalar, fits};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Infallible {}

fn identity<T>(value: T) -> T {
    let _ = core::convert::identity::<T>;
    value
}

fn from<T>(value: T) -> T {
    let _ = <T as From<T>>::from;
    value
}

fn into<A, B: From<A>>(value: A) -> B {
    let _ = <A as Into<B>>::into;
    B::from(value)
}

fn try_into<A, B: TryFrom<A>>(value: A) -> Result<B, B::Error> {
    let _ = <A as TryInto<B>>::try_into;
    B::try_from(value)
}

fn as_ref<'a, A: ?Sized + AsRef<B>, B: ?Sized>(reference: &'a &A) -> &'a B {
    let _ = <&A as AsRef<B>>::as_ref;
    A::as_ref(*reference)
}

mod unique {
    fn as_ref<'a, A: ?Sized + AsRef<B>, B: ?Sized>(reference: &'a &mut A) -> &'a B {
        let _ = <&mut A as AsRef<B>>::as_ref;
        A::as_ref(&**reference)
    }

    fn as_mut<'a, A: ?Sized + AsMut<B>, B: ?Sized>(reference: &'a mut &mut A) -> &'a mut B {
        let _ = <&mut A as AsMut<B>>::as_mut;
        A::as_mut(&mut **reference)
    }
}

/// The pairs of integer types that have `From`, and whose `TryFrom` therefore cannot fail.
trait Widens<A> {}

macro_rules! widenings {
    ($($from:ident: $($to:ident)*;)*) => { $($(impl Widens<$from> for $to {})*)* };
}
widenings! {
    u8: u16 u32 u64 u128 usize i16 i32 i64 i128 isize;
    u16: u32 u64 u128 usize i32 i64 i128;
    u32: u64 u128 i64 i128;
    u64: u128 i128;
    i8: i16 i32 i64 i128 isize;
    i16: i32 i64 i128 isize;
    i32: i64 i128;
    i64: i128;
}

impl<T: Integer> Widens<T> for T {}

mod lossless {
    use super::*;

    fn from<A: Scalar, B: Scalar + From<A>>(value: A) -> B {
        let _ = <B as From<A>>::from;
        cast(value)
    }

    fn try_from<A: Integer, B: Integer + Widens<A> + TryFrom<A>>(
        value: A,
    ) -> Result<B, Infallible> {
        let _ = <B as TryFrom<A>>::try_from;
        Ok(cast(value))
    }
}

fn try_from<A: Integer, B: Integer + TryFrom<A>>(value: A) -> Result<B, TryFromIntError> {
    let _ = <B as TryFrom<A>>::try_from;
    if fits::<B>(int(value)) { Ok(int(value).to()) } else { Err(same(num::TryFromIntError(()))) }
}
