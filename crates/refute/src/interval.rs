//! Ranges of integers. They let a quantifier be decided for many values in one evaluation.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rustydl_logic::{IntTy, Op};

use crate::value::Value;

/// Never empty. Both ends are included, and `None` is no bound.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Interval {
    pub(crate) low: Option<BigInt>,
    pub(crate) high: Option<BigInt>,
}

fn both(
    left: &Option<BigInt>,
    right: &Option<BigInt>,
    combine: impl Fn(&BigInt, &BigInt) -> BigInt,
) -> Option<BigInt> {
    Some(combine(left.as_ref()?, right.as_ref()?))
}

impl Interval {
    const ALL: Interval = Interval { low: None, high: None };

    pub(crate) fn new(low: impl Into<BigInt>, high: impl Into<BigInt>) -> Interval {
        Interval { low: Some(low.into()), high: Some(high.into()) }
    }

    pub(crate) fn from(low: impl Into<BigInt>) -> Interval {
        Interval { low: Some(low.into()), high: None }
    }

    pub(crate) fn of_type(int: IntTy) -> Interval {
        Interval::new(int.min(), int.max())
    }

    pub(crate) fn of(value: &Value) -> Interval {
        match value {
            Value::Int(number) => Interval::new(number.clone(), number.clone()),
            Value::Between(interval) => (**interval).clone(),
            _ => Interval::ALL,
        }
    }

    pub(crate) fn into_value(self) -> Value {
        match (&self.low, &self.high) {
            (Some(low), Some(high)) if low == high => Value::Int(low.clone()),
            (None, None) => Value::Unknown,
            _ => Value::Between(Arc::new(self)),
        }
    }

    pub(crate) fn hull(&self, other: &Interval) -> Interval {
        Interval {
            low: both(&self.low, &other.low, |a, b| a.min(b).clone()),
            high: both(&self.high, &other.high, |a, b| a.max(b).clone()),
        }
    }

    pub(crate) fn negated(&self) -> Interval {
        Interval { low: self.high.as_ref().map(|n| -n), high: self.low.as_ref().map(|n| -n) }
    }

    fn is_natural(&self) -> bool {
        self.low.as_ref().is_some_and(|low| !low.is_negative())
    }

    fn is_positive(&self) -> bool {
        self.low.as_ref().is_some_and(BigInt::is_positive)
    }

    /// Whether its members are less than those of the other, if that is the same for all.
    pub(crate) fn less(&self, other: &Interval) -> Option<bool> {
        let ends = |a: &Option<BigInt>, b: &Option<BigInt>| Some(a.as_ref()? < b.as_ref()?);
        let always = ends(&self.high, &other.low).filter(|&less| less);
        always.or_else(|| ends(&self.low, &other.high).filter(|&less| !less))
    }

    pub(crate) fn is_apart(&self, other: &Interval) -> bool {
        self.less(other) == Some(true) || other.less(self) == Some(true)
    }

    pub(crate) fn within(&self, other: &Interval) -> Option<bool> {
        let inside = self.hull(other) == *other;
        (inside || self.is_apart(other)).then_some(inside)
    }

    /// Covers the results of a binary operator on integers.
    pub(crate) fn combine(&self, op: Op, other: &Interval) -> Interval {
        let below = |bound: &Option<BigInt>| bound.as_ref().map(|bound| bound - 1);
        let zero = Some(BigInt::ZERO);
        match op {
            Op::Add => Interval {
                low: both(&self.low, &other.low, |a, b| a + b),
                high: both(&self.high, &other.high, |a, b| a + b),
            },
            Op::Sub => self.combine(Op::Add, &other.negated()),
            Op::Mul => self.times(other),
            Op::Div | Op::RustDiv if self.is_natural() && other.is_positive() => Interval {
                low: both(&self.low, &other.high, |a, b| a / b).or(zero),
                high: both(&self.high, &other.low, |a, b| a / b),
            },
            Op::Mod | Op::RustRem if self.is_natural() && self.less(other) == Some(true) => {
                self.clone()
            }
            Op::Mod if other.is_positive() => Interval { low: zero, high: below(&other.high) },
            Op::RustRem if other.is_positive() && self.is_natural() => {
                Interval { low: zero, high: below(&other.high) }
            }
            Op::BitAnd if other.is_natural() => Interval { low: zero, high: other.high.clone() },
            Op::BitAnd if self.is_natural() => other.combine(op, self),
            _ => Interval::ALL,
        }
    }

    fn times(&self, other: &Interval) -> Interval {
        if self.is_natural() && other.is_natural() {
            let is_zero = |factor: &Interval| factor.high.as_ref().is_some_and(BigInt::is_zero);
            let high = both(&self.high, &other.high, |a, b| a * b);
            let high = high.or((is_zero(self) || is_zero(other)).then_some(BigInt::ZERO));
            return Interval { low: both(&self.low, &other.low, |a, b| a * b), high };
        }
        if !self.is_natural() && self.negated().is_natural() {
            return self.negated().times(other).negated();
        }
        if !other.is_natural() && other.negated().is_natural() {
            return self.times(&other.negated()).negated();
        }
        let (Some(a), Some(b), Some(c), Some(d)) = (&self.low, &self.high, &other.low, &other.high)
        else {
            return Interval::ALL;
        };
        let mut corners = [a * c, a * d, b * c, b * d];
        corners.sort();
        let [least, .., greatest] = corners;
        Interval::new(least, greatest)
    }

    /// Two parts of an interval with several members, the one nearer to zero first. The parts
    /// double in width, so that small numbers are reached early.
    pub(crate) fn halves(&self) -> [Interval; 2] {
        let Some(low) = self.low.clone().filter(|low| !low.is_negative()) else {
            if self.negated().is_natural() {
                return self.negated().halves().map(|half| half.negated());
            }
            let negative = Interval { low: self.low.clone(), high: Some(BigInt::from(-1)) };
            return [Interval { low: Some(BigInt::ZERO), high: self.high.clone() }, negative];
        };
        let doubled = &low * 2u8;
        let middle = self.high.as_ref().map(|high| (&low + high) / 2u8);
        let end = middle.filter(|middle| *middle < doubled).unwrap_or(doubled);
        let rest = Interval { low: Some(&end + 1), high: self.high.clone() };
        [Interval::new(low, end), rest]
    }
}
