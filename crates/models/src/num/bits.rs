use rustydl_contracts::{Int, int};

use super::{Integer, checked, if_it_fits};
use crate::intrinsics::{self, bitand, cast, width, wrap};

macro_rules! shifts {
    ($($shift:ident $checked:ident $wrapping:ident $overflowing:ident;)*) => {$(
        fn $checked<T: Integer>(a: T, amount: u32) -> Option<T> {
            method!($checked);
            if amount < width::<T>() { Some(intrinsics::$shift(a, amount)) } else { None }
        }

        fn $wrapping<T: Integer>(a: T, amount: u32) -> T {
            method!($wrapping);
            intrinsics::$shift(a, amount % width::<T>())
        }

        fn $overflowing<T: Integer>(a: T, amount: u32) -> (T, bool) {
            method!($overflowing);
            (intrinsics::$shift(a, amount % width::<T>()), amount >= width::<T>())
        }
    )*};
}
shifts! {
    shl checked_shl wrapping_shl overflowing_shl;
    shr checked_shr wrapping_shr overflowing_shr;
}

/// `amount` is less than the width.
fn rotated<T: Integer>(a: T, amount: u32) -> T {
    if amount == 0 {
        return a;
    }
    let bits: T::Unsigned = cast(a);
    wrap(int(intrinsics::shl(bits, amount)) + intrinsics::shr(bits, width::<T>() - amount))
}

fn rotate_left<T: Integer>(a: T, amount: u32) -> T {
    method!(rotate_left);
    rotated(a, amount % width::<T>())
}

fn rotate_right<T: Integer>(a: T, amount: u32) -> T {
    method!(rotate_right);
    rotated(a, (width::<T>() - amount % width::<T>()) % width::<T>())
}

fn unsigned<T: Integer>(a: T) -> Int {
    int(cast::<T, T::Unsigned>(a))
}

/// Runs `$step!(bits, 2 ** bits)` for each half, quarter and so on of the width of `T`.
macro_rules! halving {
    ($step:ident) => {
        halving!($step: 64 0x1_0000_0000_0000_0000u128 32 0x1_0000_0000u64 16 0x1_0000 8 0x100);
        $step!(4, 16);
        $step!(2, 4);
        $step!(1, 2);
    };
    ($step:ident: $($bits:literal $power:literal)*) => {$(
        if width::<T>() > $bits {
            $step!($bits, $power);
        }
    )*};
}

/// The position of the highest one, counted from 1.
fn bit_length<T: Integer>(a: T) -> Int {
    let (mut rest, mut length) = (unsigned(a), int(0));
    macro_rules! strip {
        ($bits:literal, $power:literal) => {
            if rest >= $power {
                rest = rest / $power;
                length = length + $bits;
            }
        };
    }
    halving!(strip);
    length + rest
}

fn low_zeros<T: Integer>(a: T) -> u32 {
    let (mut rest, mut zeros) = (unsigned(a), int(0));
    macro_rules! strip {
        ($bits:literal, $power:literal) => {
            if rest % $power == 0 {
                rest = rest / $power;
                zeros = zeros + $bits;
            }
        };
    }
    halving!(strip);
    if rest == 0 { width::<T>() } else { zeros.to() }
}

/// Defines a function of the low 16, 32, 64 and 128 bits of a number from that of the low 8.
macro_rules! doubling {
    ($any:ident: $f8:ident $f16:ident $f32:ident $f64:ident $f128:ident, $combine:ident) => {
        doubling!($f16 $f8 0x100 $combine);
        doubling!($f32 $f16 0x1_0000 $combine);
        doubling!($f64 $f32 0x1_0000_0000u64 $combine);
        doubling!($f128 $f64 0x1_0000_0000_0000_0000u128 $combine);

        fn $any<T: Integer>(a: T) -> Int {
            match width::<T>() {
                8 => $f8(unsigned(a)),
                16 => $f16(unsigned(a)),
                32 => $f32(unsigned(a)),
                64 => $f64(unsigned(a)),
                _ => $f128(unsigned(a)),
            }
        }
    };
    ($whole:ident $half:ident $power:literal $combine:ident) => {
        fn $whole(n: Int) -> Int {
            $combine!($half(n), $half(n / $power), $power)
        }
    };
}

macro_rules! added {
    ($low:expr, $high:expr, $power:literal) => {
        $low + $high
    };
}

macro_rules! exchanged {
    ($low:expr, $high:expr, $power:literal) => {
        $low * $power + $high
    };
}

fn ones8(n: Int) -> Int {
    n % 2 + n / 2 % 2 + n / 4 % 2 + n / 8 % 2 + n / 16 % 2 + n / 32 % 2 + n / 64 % 2 + n / 128 % 2
}
doubling!(ones: ones8 ones16 ones32 ones64 ones128, added);

fn swapped8(n: Int) -> Int {
    n % 256
}
doubling!(swapped: swapped8 swapped16 swapped32 swapped64 swapped128, exchanged);

fn mirrored8(n: Int) -> Int {
    let low = n % 2 * 128 + n / 2 % 2 * 64 + n / 4 % 2 * 32 + n / 8 % 2 * 16;
    low + n / 16 % 2 * 8 + n / 32 % 2 * 4 + n / 64 % 2 * 2 + n / 128 % 2
}
doubling!(mirrored: mirrored8 mirrored16 mirrored32 mirrored64 mirrored128, exchanged);

fn count_ones<T: Integer>(a: T) -> u32 {
    method!(count_ones);
    ones(a).to()
}

fn count_zeros<T: Integer>(a: T) -> u32 {
    method!(count_zeros);
    (int(width::<T>()) - ones(a)).to()
}

fn leading_zeros<T: Integer>(a: T) -> u32 {
    method!(leading_zeros);
    (int(width::<T>()) - bit_length(a)).to()
}

fn leading_ones<T: Integer>(a: T) -> u32 {
    method!(leading_ones);
    leading_zeros(intrinsics::not(a))
}

fn trailing_zeros<T: Integer>(a: T) -> u32 {
    method!(trailing_zeros);
    low_zeros(a)
}

fn trailing_ones<T: Integer>(a: T) -> u32 {
    method!(trailing_ones);
    low_zeros(intrinsics::not(a))
}

fn swap_bytes<T: Integer>(a: T) -> T {
    method!(swap_bytes);
    wrap(swapped(a))
}

fn reverse_bits<T: Integer>(a: T) -> T {
    method!(reverse_bits);
    wrap(mirrored(a))
}

fn ilog2<T: Integer>(a: T) -> u32 {
    method!(ilog2);
    assert!(int(a) > 0, "argument of integer logarithm must be positive");
    (bit_length(a) - 1).to()
}

fn checked_ilog2<T: Integer>(a: T) -> Option<u32> {
    method!(checked_ilog2);
    if int(a) > 0 { Some((bit_length(a) - 1).to()) } else { None }
}

fn is_power_of_two<T: Integer>(a: T) -> bool {
    method!(unsigned is_power_of_two);
    int(a) > 0 && int(bitand(a, (int(a) - 1).to::<T>())) == 0
}

fn power_of_two_from<T: Integer>(a: T) -> Int {
    let (mut rest, mut power) = (int(a) - 1, int(1));
    macro_rules! strip {
        ($bits:literal, $power:literal) => {
            if rest >= $power {
                rest = rest / $power;
                power = power * $power;
            }
        };
    }
    halving!(strip);
    if rest > 0 { power * 2 } else { power }
}

fn next_power_of_two<T: Integer>(a: T) -> T {
    method!(unsigned next_power_of_two);
    checked(power_of_two_from(a))
}

fn checked_next_power_of_two<T: Integer>(a: T) -> Option<T> {
    method!(unsigned checked_next_power_of_two);
    if_it_fits(power_of_two_from(a))
}

/// Conversions to and from arrays of bytes. The weights are those of the bytes, lowest first.
macro_rules! bytes {
    ($module:ident $size:literal [$($ty:ident)*] $($index:literal $weight:literal)*) => {
        mod $module {
            use super::*;

            fn to_le_bytes<T: Integer>(a: T) -> [u8; $size] {
                method!(to_le_bytes: $($ty)*);
                let bits = unsigned(a);
                [$((bits / $weight % 256).to()),*]
            }

            fn to_be_bytes<T: Integer>(a: T) -> [u8; $size] {
                method!(to_be_bytes: $($ty)*);
                let bytes = to_le_bytes(a);
                [$(bytes[$size - 1 - $index]),*]
            }

            fn from_le_bytes<T: Integer>(bytes: [u8; $size]) -> T {
                method!(from_le_bytes: $($ty)*);
                wrap(int(0) $(+ int(bytes[$index]) * $weight)*)
            }

            fn from_be_bytes<T: Integer>(bytes: [u8; $size]) -> T {
                method!(from_be_bytes: $($ty)*);
                from_le_bytes([$(bytes[$size - 1 - $index]),*])
            }
        }
    };
}
bytes!(one_byte 1 [u8 i8] 0 1);
bytes!(two_bytes 2 [u16 i16] 0 1 1 0x100);
bytes!(four_bytes 4 [u32 i32] 0 1 1 0x100 2 0x1_0000 3 0x100_0000);
bytes!(eight_bytes 8 [u64 i64] 0 1 1 0x100 2 0x1_0000 3 0x100_0000 4 0x1_0000_0000u64
    5 0x100_0000_0000u64 6 0x1_0000_0000_0000u64 7 0x100_0000_0000_0000u64);
