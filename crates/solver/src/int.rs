//! Integers of any size that stay inline while they fit in 128 bits.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// `Big` never holds a value that `Small` can, so the derived equality is numeric.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Int {
    Small(i128),
    Big(Arc<BigInt>),
}

use Int::{Big, Small};

impl Int {
    pub const ZERO: Int = Small(0);
    pub const ONE: Int = Small(1);
    pub const MINUS_ONE: Int = Small(-1);

    pub fn to_big(&self) -> BigInt {
        self.as_big().into_owned()
    }

    fn as_big(&self) -> Cow<'_, BigInt> {
        match self {
            Small(n) => Cow::Owned(BigInt::from(*n)),
            Big(n) => Cow::Borrowed(n),
        }
    }

    pub fn to_u32(&self) -> Option<u32> {
        match self {
            Small(n) => u32::try_from(*n).ok(),
            Big(_) => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Small(1))
    }

    pub fn is_unit(&self) -> bool {
        matches!(self, Small(1 | -1))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Small(n) => *n < 0,
            Big(n) => n.is_negative(),
        }
    }

    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    pub fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The number of binary digits of the magnitude.
    pub fn bits(&self) -> u64 {
        match self {
            Small(n) => u64::from(128 - n.unsigned_abs().leading_zeros()),
            Big(n) => n.bits(),
        }
    }

    /// The quotient rounded down. The divisor must not be zero.
    pub fn div_floor(&self, divisor: &Int) -> Int {
        match (self, divisor) {
            (_, Small(1)) => self.clone(),
            (_, Small(-1)) => -self,
            (Small(a), Small(b)) => Small(Integer::div_floor(a, b)),
            _ => self.slowly(divisor, |a, b| a.div_floor(b)),
        }
    }

    pub fn div_ceil(&self, divisor: &Int) -> Int {
        -&(-self).div_floor(divisor)
    }

    pub fn mod_floor(&self, divisor: &Int) -> Int {
        match (self, divisor) {
            (_, Small(1 | -1)) => Int::ZERO,
            (Small(a), Small(b)) => Small(Integer::mod_floor(a, b)),
            _ => self.slowly(divisor, |a, b| a.mod_floor(b)),
        }
    }

    pub fn is_multiple_of(&self, divisor: &Int) -> bool {
        self.mod_floor(divisor).is_zero()
    }

    pub fn gcd(&self, other: &Int) -> Int {
        match (self, other) {
            (Small(1 | -1), _) | (_, Small(1 | -1)) => Int::ONE,
            (Small(0), number) | (number, Small(0)) => number.abs(),
            // The binary algorithm takes a step for each digit that one number has more.
            _ if self.bits() > other.bits() + 8 => other.gcd(&self.mod_floor(other)),
            _ if other.bits() > self.bits() + 8 => self.gcd(&other.mod_floor(self)),
            (Small(a), Small(b)) if *a != i128::MIN && *b != i128::MIN => Small(a.gcd(b)),
            _ if self.is_multiple_of(other) => other.abs(),
            _ => self.slowly(other, |a, b| a.gcd(b)),
        }
    }

    #[cold]
    fn slowly(&self, other: &Int, operation: fn(&BigInt, &BigInt) -> BigInt) -> Int {
        let [own, others] = [self, other].map(|it| 1 + it.bits() / 64);
        rustydl_logic::work::tick(8 + own * others / 4);
        let result = operation(&self.as_big(), &other.as_big());
        result.to_i128().map_or_else(|| Big(Arc::new(result)), Small)
    }
}

impl From<&BigInt> for Int {
    fn from(n: &BigInt) -> Int {
        n.to_i128().map_or_else(|| Big(Arc::new(n.clone())), Small)
    }
}

impl From<i64> for Int {
    fn from(n: i64) -> Int {
        Small(n.into())
    }
}

impl Add for &Int {
    type Output = Int;
    #[inline]
    fn add(self, other: &Int) -> Int {
        if let (Small(a), Small(b)) = (self, other)
            && let Some(sum) = a.checked_add(*b)
        {
            return Small(sum);
        }
        self.slowly(other, |a, b| a + b)
    }
}

impl AddAssign<&Int> for Int {
    #[inline]
    fn add_assign(&mut self, other: &Int) {
        *self = &*self + other;
    }
}

impl Sub for &Int {
    type Output = Int;
    #[inline]
    fn sub(self, other: &Int) -> Int {
        if let (Small(a), Small(b)) = (self, other)
            && let Some(difference) = a.checked_sub(*b)
        {
            return Small(difference);
        }
        self.slowly(other, |a, b| a - b)
    }
}

impl Mul for &Int {
    type Output = Int;
    #[inline]
    fn mul(self, other: &Int) -> Int {
        if let (Small(a), Small(b)) = (self, other)
            && let Some(product) = a.checked_mul(*b)
        {
            return Small(product);
        }
        self.slowly(other, |a, b| a * b)
    }
}

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            (Big(a), Big(b)) => a.cmp(b),
            (Big(a), Small(_)) => a.sign().cmp(&num_bigint::Sign::NoSign),
            (Small(_), Big(b)) => num_bigint::Sign::NoSign.cmp(&b.sign()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_big_integers_around_the_inline_limit() {
        let edges = [0, 1, 2, 7, i128::from(u64::MAX), i128::MAX].map(BigInt::from);
        let samples: Vec<BigInt> =
            edges.iter().flat_map(|n| [n.clone(), -n, n + 1, -n - 1, n * 3, n * -3]).collect();
        for a in &samples {
            for b in &samples {
                let (x, y) = (Int::from(a), Int::from(b));
                assert_eq!(&x + &y, Int::from(&(a + b)));
                assert_eq!(&x - &y, Int::from(&(a - b)));
                assert_eq!(&x * &y, Int::from(&(a * b)));
                assert_eq!(x.gcd(&y), Int::from(&a.gcd(b)));
                assert_eq!(x.cmp(&y), a.cmp(b));
                if !y.is_zero() {
                    assert_eq!(x.div_floor(&y), Int::from(&a.div_floor(b)));
                    assert_eq!(x.mod_floor(&y), Int::from(&a.mod_floor(b)));
                    assert_eq!(x.div_ceil(&y), Int::from(&a.div_ceil(b)));
                }
            }
        }
    }
}
