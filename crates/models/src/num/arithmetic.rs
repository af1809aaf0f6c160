use rustydl_contracts::*;

use super::{Integer, checked, if_it_fits, overflowed, saturated};
use crate::intrinsics::{self, cast, least, wrap};

/// The four ways to deal with a result that does not fit.
macro_rules! families {
    ($($signedness:ident)? [$checked:ident $wrapping:ident $overflowing:ident $($saturating:ident)?]
     $inputs:tt => $exact:expr) => {
        families!(@ $($signedness)? [$checked] $inputs -> Option<T> = if_it_fits($exact));
        families!(@ $($signedness)? [$wrapping] $inputs -> T = wrap($exact));
        families!(@ $($signedness)? [$overflowing] $inputs -> (T, bool) = overflowed($exact));
        families!(@ $($signedness)? [$($saturating)?] $inputs -> T = saturated($exact));
    };
    (@ $($signedness:ident)? [] $($rest:tt)*) => {};
    (@ $($signedness:ident)? [$name:ident] $inputs:tt -> $output:ty = $value:expr) => {
        fn $name<T: Integer> $inputs -> $output {
            method!($($signedness)? $name);
            $value
        }
    };
}

families!([checked_add wrapping_add overflowing_add saturating_add] (a: T, b: T) => int(a) + b);
families!([checked_sub wrapping_sub overflowing_sub saturating_sub] (a: T, b: T) => int(a) - b);
families!([checked_mul wrapping_mul overflowing_mul saturating_mul] (a: T, b: T) => int(a) * b);
families!([checked_pow wrapping_pow overflowing_pow saturating_pow]
    (a: T, exponent: u32) => int(a).pow(exponent));
families!([checked_neg wrapping_neg overflowing_neg] (a: T) => -int(a));
families!(signed [checked_abs wrapping_abs overflowing_abs saturating_abs] (a: T) => int(a).abs());
families!(unsigned
    [checked_add_signed wrapping_add_signed overflowing_add_signed saturating_add_signed]
    (a: T, b: T::Signed) => int(a) + b);
families!(signed
    [checked_add_unsigned wrapping_add_unsigned overflowing_add_unsigned saturating_add_unsigned]
    (a: T, b: T::Unsigned) => int(a) + b);
families!(signed
    [checked_sub_unsigned wrapping_sub_unsigned overflowing_sub_unsigned saturating_sub_unsigned]
    (a: T, b: T::Unsigned) => int(a) - b);

fn saturating_neg<T: Integer>(a: T) -> T {
    method!(signed saturating_neg);
    saturated(-int(a))
}

fn nonzero<T: Integer>(divisor: T) -> T {
    assert!(int(divisor) != 0, "attempt to divide by zero");
    divisor
}

/// `MIN / -1`, which also counts as an overflow of the remainder.
fn quotient_overflows<T: Integer>(a: T, b: T) -> bool {
    int(b) == -1 && int(a) == least::<T>()
}

macro_rules! divisions {
    ($($checked:ident $wrapping:ident $overflowing:ident => $operation:path;)*) => {$(
        fn $checked<T: Integer>(a: T, b: T) -> Option<T> {
            method!($checked);
            if int(b) == 0 || quotient_overflows(a, b) {
                None
            } else {
                Some($operation(int(a), b).to())
            }
        }

        fn $wrapping<T: Integer>(a: T, b: T) -> T {
            method!($wrapping);
            wrap($operation(int(a), nonzero(b)))
        }

        fn $overflowing<T: Integer>(a: T, b: T) -> (T, bool) {
            method!($overflowing);
            (wrap($operation(int(a), nonzero(b))), quotient_overflows(a, b))
        }
    )*};
}
divisions! {
    checked_div wrapping_div overflowing_div => core::ops::Div::div;
    checked_rem wrapping_rem overflowing_rem => core::ops::Rem::rem;
    checked_div_euclid wrapping_div_euclid overflowing_div_euclid => Int::div_euclid;
    checked_rem_euclid wrapping_rem_euclid overflowing_rem_euclid => Int::rem_euclid;
}

fn saturating_div<T: Integer>(a: T, b: T) -> T {
    method!(saturating_div);
    saturated(int(a) / nonzero(b))
}

fn div_euclid<T: Integer>(a: T, b: T) -> T {
    method!(div_euclid);
    checked(int(a).div_euclid(nonzero(b)))
}

fn rem_euclid<T: Integer>(a: T, b: T) -> T {
    method!(rem_euclid);
    assert!(!quotient_overflows(a, b), "attempt to calculate the remainder with overflow");
    int(a).rem_euclid(nonzero(b)).to()
}

fn div_ceil<T: Integer>(a: T, b: T) -> T {
    method!(unsigned div_ceil);
    let quotient = int(a) / nonzero(b);
    if int(a) % b > 0 { (quotient + 1).to() } else { quotient.to() }
}

fn rounded_up<T: Integer>(a: T, step: T) -> Int {
    let rest = int(a) % step;
    if rest == 0 { int(a) } else { int(a) + step - rest }
}

fn next_multiple_of<T: Integer>(a: T, step: T) -> T {
    method!(unsigned next_multiple_of);
    checked(rounded_up(a, nonzero(step)))
}

fn checked_next_multiple_of<T: Integer>(a: T, step: T) -> Option<T> {
    method!(unsigned checked_next_multiple_of);
    if int(step) == 0 { None } else { if_it_fits(rounded_up(a, step)) }
}

fn is_multiple_of<T: Integer>(a: T, b: T) -> bool {
    method!(unsigned is_multiple_of);
    if int(b) == 0 { int(a) == 0 } else { int(a) % b == 0 }
}

fn pow<T: Integer>(a: T, exponent: u32) -> T {
    method!(pow);
    checked(int(a).pow(exponent))
}

fn abs<T: Integer>(a: T) -> T {
    method!(signed abs);
    if int(a) < 0 { intrinsics::neg(a) } else { a }
}

fn unsigned_abs<T: Integer>(a: T) -> T::Unsigned {
    method!(signed unsigned_abs);
    int(a).abs().to()
}

fn abs_diff<T: Integer>(a: T, b: T) -> T::Unsigned {
    method!(abs_diff);
    int(a).abs_diff(b).to()
}

fn midpoint<T: Integer>(a: T, b: T) -> T {
    method!(midpoint);
    ((int(a) + b) / 2).to()
}

fn signum<T: Integer>(a: T) -> T {
    method!(signed signum);
    int(a).max(-1).min(1).to()
}

fn is_positive<T: Integer>(a: T) -> bool {
    method!(signed is_positive);
    int(a) > 0
}

fn is_negative<T: Integer>(a: T) -> bool {
    method!(signed is_negative);
    int(a) < 0
}

fn cast_signed<T: Integer>(a: T) -> T::Signed {
    method!(unsigned cast_signed);
    cast(a)
}

fn cast_unsigned<T: Integer>(a: T) -> T::Unsigned {
    method!(signed cast_unsigned);
    cast(a)
}

fn isqrt<T: Integer>(a: T) -> T {
    method!(isqrt);
    assert!(int(a) >= 0, "argument of integer square root cannot be negative");
    int(square_root(int(a).to())).to()
}

#[pure]
#[ensures(result <= n && result * result <= n && n < (result + 1) * (result + 1))]
fn square_root(n: u128) -> u128 {
    let (mut low, mut high) = (0u128, 1 << 64);
    #[invariant(low < high && high <= 0x1_0000_0000_0000_0000 && low * low <= n && n < high * high)]
    #[variant(high - low)]
    while high - low > 1 {
        let middle = (low + high) / 2;
        if middle * middle <= n { low = middle } else { high = middle }
    }
    low
}

/// The number of decimal digits, less one.
fn decimal_exponent(mut n: Int) -> u32 {
    let mut exponent = int(0);
    macro_rules! strip {
        ($($digits:literal $power:literal)*) => {$(
            if n >= $power {
                (n, exponent) = (n / $power, exponent + $digits);
            }
        )*};
    }
    strip!(32 100_000_000_000_000_000_000_000_000_000_000u128 16 10_000_000_000_000_000u64);
    strip!(8 100_000_000 4 10_000 2 100);
    if n >= 10 { (exponent + 1).to() } else { exponent.to() }
}

fn ilog10<T: Integer>(a: T) -> u32 {
    method!(ilog10);
    assert!(int(a) > 0, "argument of integer logarithm must be positive");
    decimal_exponent(int(a))
}

fn checked_ilog10<T: Integer>(a: T) -> Option<u32> {
    method!(checked_ilog10);
    if int(a) > 0 { Some(decimal_exponent(int(a))) } else { None }
}
