//! Generated inputs, and native values as the interpreter holds them.

use std::cmp::Ordering;
use std::ops::Range;

use rustydl_refute::{Random, Value};

pub trait Sample {
    fn sample(random: &mut Random) -> Self;
}

pub trait Observed {
    fn observed(&self) -> Value;
}

/// Small numbers meet each other and the lengths of sequences; the others lie at the edges.
fn bits(random: &mut Random, width: u32) -> u128 {
    let small = random.below(5) as u128;
    match random.below(10) {
        0..5 => small,
        5 => small.wrapping_neg(),
        6 => (1u128 << (width - 1)) + small - 2,
        7 => (1u128 << random.below(width as usize)) + small % 3 - 1,
        _ => ((random.bits() as u128) << 64 | random.bits() as u128) >> random.below(128),
    }
}

macro_rules! integers {
    ($($ty:ident)*) => {$(
        impl Sample for $ty {
            fn sample(random: &mut Random) -> $ty {
                bits(random, $ty::BITS) as $ty
            }
        }

        impl Observed for $ty {
            fn observed(&self) -> Value {
                Value::int(*self)
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! types {
    ($([$($generics:tt)*] $ty:ty: |$random:ident| $sample:expr, |$self:ident| $observed:expr;)*) => {$(
        impl<$($generics)*> Sample for $ty {
            fn sample($random: &mut Random) -> Self {
                $sample
            }
        }

        impl<$($generics)*> Observed for $ty {
            fn observed(&$self) -> Value {
                $observed
            }
        }
    )*};
}
types! {
    [] bool: |random| random.one_in(2), |self| Value::Bool(*self);
    [] char: |random| match random.below(3) {
        0 => random.below(256) as u8 as char,
        _ => *random.pick(&['a', 'Z', '7', ' ', '\u{e9}', '\u{7ff}', '\u{2003}', '\u{ffff}', char::MAX]),
    }, |self| Value::int(*self as u32);
    [] String: |random| Vec::<char>::sample(random).into_iter().take(3).collect(),
        |self| Value::data(0, vec![self.as_bytes().to_vec().observed()]);
    [] Ordering: |random| random.below(3).cmp(&1), |self| Value::data((*self as i8 + 1) as u32, vec![]);
}

impl<T: Sample> Sample for Vec<T> {
    fn sample(random: &mut Random) -> Self {
        (0..random.below(7)).map(|_| T::sample(random)).collect()
    }
}

impl<T: Sample, const N: usize> Sample for [T; N] {
    fn sample(random: &mut Random) -> Self {
        std::array::from_fn(|_| T::sample(random))
    }
}

impl<T: Sample> Sample for Option<T> {
    fn sample(random: &mut Random) -> Self {
        (!random.one_in(3)).then(|| T::sample(random))
    }
}

impl<T: Sample, E: Sample> Sample for Result<T, E> {
    fn sample(random: &mut Random) -> Self {
        if random.one_in(2) { Ok(T::sample(random)) } else { Err(E::sample(random)) }
    }
}

impl<T: Observed> Observed for Vec<T> {
    fn observed(&self) -> Value {
        Value::sequence(self.iter().map(T::observed).collect())
    }
}

impl<T: Observed, const N: usize> Observed for [T; N] {
    fn observed(&self) -> Value {
        Value::sequence(self.iter().map(T::observed).collect())
    }
}

impl<T: Observed> Observed for Option<T> {
    fn observed(&self) -> Value {
        Value::data(self.is_some().into(), self.iter().map(T::observed).collect())
    }
}

impl<T: Observed, E: Observed> Observed for Result<T, E> {
    fn observed(&self) -> Value {
        Value::data(self.is_err().into(), vec![self.as_ref().map_or_else(E::observed, T::observed)])
    }
}

impl<T: Observed> Observed for Range<T> {
    fn observed(&self) -> Value {
        Value::data(0, vec![self.start.observed(), self.end.observed()])
    }
}

impl Observed for () {
    fn observed(&self) -> Value {
        Value::unit()
    }
}

/// The tuples of these types and of each of their tails.
macro_rules! tuples {
    () => {};
    ($First:ident $($T:ident)*) => {
        impl<$First: Sample, $($T: Sample),*> Sample for ($First, $($T),*) {
            fn sample(random: &mut Random) -> Self {
                ($First::sample(random), $($T::sample(random)),*)
            }
        }

        impl<$First: Observed, $($T: Observed),*> Observed for ($First, $($T),*) {
            #[allow(non_snake_case, reason = "the fields are named after their types")]
            fn observed(&self) -> Value {
                let ($First, $($T),*) = self;
                Value::data(0, vec![$First.observed(), $($T.observed()),*])
            }
        }

        tuples!($($T)*);
    };
}
tuples!(A B C D E F G);
