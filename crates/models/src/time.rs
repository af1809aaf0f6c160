use core::ops::{Add, AddAssign, Div, Mul, Sub, SubAssign};
use core::time::Duration as Real;

use rustydl_contracts::{Int, int};

use crate::intrinsics::{Opaque, assume};

#[derive(Clone, Copy)]
pub struct Instant(Opaque);

#[derive(Clone, Copy)]
pub struct SystemTime(Opaque);

const GIGA: u32 = 1_000_000_000;
const LONGEST: u128 = (u64::MAX as u128 + 1) * GIGA as u128 - 1;

/// A number of nanoseconds.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Duration(u128);

fn if_it_fits(nanos: Int) -> Option<Duration> {
    if nanos >= 0 && nanos <= LONGEST { Some(Duration(nanos.to())) } else { None }
}

fn checked(duration: Option<Duration>) -> Duration {
    if let Some(duration) = duration { duration } else { panic!("the duration overflows") }
}

impl Duration {
    fn nanos(&self) -> Int {
        assume(self.0 <= LONGEST);
        int(self.0)
    }
}

methods! {
    [] Duration = Real;
    fn ZERO() -> Self = Duration(0);
    fn MAX() -> Self = Duration(LONGEST);
    fn new(seconds: u64, nanos: u32) -> Self = checked(if_it_fits(int(seconds) * GIGA + nanos));
    fn from_secs(seconds: u64) -> Self = Duration((int(seconds) * GIGA).to());
    fn from_millis(millis: u64) -> Self = Duration((int(millis) * 1_000_000).to());
    fn from_micros(micros: u64) -> Self = Duration((int(micros) * 1000).to());
    fn from_nanos(nanos: u64) -> Self = Duration(nanos as u128);
    fn is_zero(&self) -> bool = self.0 == 0;
    fn as_secs(&self) -> u64 = (self.nanos() / GIGA).to();
    fn as_millis(&self) -> u128 = (self.nanos() / 1_000_000).to();
    fn as_micros(&self) -> u128 = (self.nanos() / 1000).to();
    fn as_nanos(&self) -> u128 = self.nanos().to();
    fn subsec_millis(&self) -> u32 = self.subsec_nanos() / 1_000_000;
    fn subsec_micros(&self) -> u32 = self.subsec_nanos() / 1000;
    fn subsec_nanos(&self) -> u32 = (self.nanos() % GIGA).to();
    fn checked_add(self, other: Self) -> Option<Self> = if_it_fits(self.nanos() + other.nanos());
    fn checked_sub(self, other: Self) -> Option<Self> = if_it_fits(self.nanos() - other.nanos());
    fn checked_mul(self, factor: u32) -> Option<Self> = if_it_fits(self.nanos() * factor);
    fn saturating_add(self, other: Self) -> Self = self.checked_add(other).unwrap_or(Self::MAX());
    fn saturating_sub(self, other: Self) -> Self = self.checked_sub(other).unwrap_or(Self::ZERO());
    fn saturating_mul(self, factor: u32) -> Self = self.checked_mul(factor).unwrap_or(Self::MAX());
}

impl Add for Duration {
    type Output = Duration;
    fn add(self, other: Duration) -> Duration {
        checked(self.checked_add(other))
    }
}

impl Sub for Duration {
    type Output = Duration;
    fn sub(self, other: Duration) -> Duration {
        checked(self.checked_sub(other))
    }
}

impl Mul<u32> for Duration {
    type Output = Duration;
    fn mul(self, factor: u32) -> Duration {
        checked(self.checked_mul(factor))
    }
}

impl Div<u32> for Duration {
    type Output = Duration;
    fn div(self, divisor: u32) -> Duration {
        Duration(self.0 / divisor as u128)
    }
}

impl AddAssign for Duration {
    fn add_assign(&mut self, other: Duration) {
        *self = *self + other;
    }
}

impl SubAssign for Duration {
    fn sub_assign(&mut self, other: Duration) {
        *self = *self - other;
    }
}
