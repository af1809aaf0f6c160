//! Sparse linear combinations with integer coefficients.

use rustydl_logic::work;

use crate::int::Int;

index_type! {
    /// An integer unknown of the simplex.
    Unknown
}

/// Sorted by unknown, without zero coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear(Vec<(Unknown, Int)>);

impl Linear {
    pub fn single(unknown: Unknown) -> Linear {
        Linear(vec![(unknown, Int::ONE)])
    }

    pub fn terms(&self) -> &[(Unknown, Int)] {
        &self.0
    }

    pub fn unknowns(&self) -> impl Iterator<Item = Unknown> + '_ {
        self.0.iter().map(|(unknown, _)| *unknown)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn position(&self, unknown: Unknown) -> Result<usize, usize> {
        work::tick(1);
        self.0.binary_search_by_key(&unknown, |(unknown, _)| *unknown)
    }

    pub fn coefficient(&self, unknown: Unknown) -> Option<&Int> {
        self.position(unknown).ok().map(|at| &self.0[at].1)
    }

    pub fn remove(&mut self, unknown: Unknown) -> Option<Int> {
        self.position(unknown).ok().map(|at| self.0.remove(at).1)
    }

    pub fn add_term(&mut self, unknown: Unknown, coefficient: Int) {
        match self.position(unknown) {
            Ok(at) => {
                self.0[at].1 += &coefficient;
                if self.0[at].1.is_zero() {
                    self.0.remove(at);
                }
            }
            Err(_) if coefficient.is_zero() => {}
            Err(at) => self.0.insert(at, (unknown, coefficient)),
        }
    }

    pub fn scale(&mut self, factor: &Int) {
        if factor.is_zero() {
            self.0.clear();
        } else if !factor.is_one() {
            self.0.iter_mut().for_each(|(_, coefficient)| *coefficient = &*coefficient * factor);
        }
    }

    /// Divides by a common divisor of the coefficients.
    pub fn divide(&mut self, divisor: &Int) {
        if !divisor.is_one() {
            self.0
                .iter_mut()
                .for_each(|(_, coefficient)| *coefficient = coefficient.div_floor(divisor));
        }
    }

    /// Makes the coefficients coprime and the first one positive, and returns the divisor.
    pub fn make_primitive(&mut self) -> Option<Int> {
        let divisor = self.gcd_with(Int::ZERO);
        let scale = if self.0.first()?.1.is_negative() { -&divisor } else { divisor };
        self.divide(&scale);
        Some(scale)
    }

    /// The greatest common divisor of `seed` and the coefficients.
    pub fn gcd_with(&self, mut seed: Int) -> Int {
        for (_, coefficient) in &self.0 {
            if seed.is_one() {
                break;
            }
            seed = seed.gcd(coefficient);
        }
        seed
    }

    pub fn add_multiple(&mut self, factor: &Int, other: &Linear) {
        self.add_multiple_noting(factor, other, |_, _| {});
    }

    /// Adds `factor * other`, and reports each unknown that appears (`true`) or cancels (`false`).
    pub fn add_multiple_noting(
        &mut self,
        factor: &Int,
        other: &Linear,
        mut note: impl FnMut(Unknown, bool),
    ) {
        if factor.is_zero() || other.is_empty() {
            return;
        }
        work::tick(4 + (self.0.len() + other.0.len()) as u64);
        let merged = Vec::with_capacity(self.0.len() + other.0.len());
        let mut own = std::mem::replace(&mut self.0, merged).into_iter().peekable();
        for (unknown, coefficient) in &other.0 {
            while let Some(earlier) = own.next_if(|(mine, _)| mine < unknown) {
                self.0.push(earlier);
            }
            let mut sum = factor * coefficient;
            match own.next_if(|(mine, _)| mine == unknown) {
                Some((_, mine)) => sum += &mine,
                None => note(*unknown, true),
            }
            if sum.is_zero() {
                note(*unknown, false);
            } else {
                self.0.push((*unknown, sum));
            }
        }
        self.0.extend(own);
    }

    pub fn evaluate(&self, mut value: impl FnMut(Unknown) -> Int) -> Int {
        work::tick(1 + self.0.len() as u64);
        self.0
            .iter()
            .fold(Int::ZERO, |sum, (unknown, coefficient)| &sum + &(coefficient * &value(*unknown)))
    }
}

/// A linear combination plus a constant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Affine {
    pub linear: Linear,
    pub constant: Int,
}

impl Affine {
    pub fn constant(constant: Int) -> Affine {
        Affine { linear: Linear::default(), constant }
    }

    pub fn unknown(unknown: Unknown) -> Affine {
        Affine { linear: Linear::single(unknown), constant: Int::ZERO }
    }

    pub fn as_constant(&self) -> Option<&Int> {
        self.linear.is_empty().then_some(&self.constant)
    }

    pub fn plus(mut self, factor: &Int, other: &Affine) -> Affine {
        self.linear.add_multiple(factor, &other.linear);
        self.constant += &(factor * &other.constant);
        self
    }

    pub fn minus(self, other: &Affine) -> Affine {
        self.plus(&Int::MINUS_ONE, other)
    }

    pub fn offset(mut self, constant: &Int) -> Affine {
        self.constant += constant;
        self
    }

    pub fn times(mut self, factor: &Int) -> Affine {
        self.linear.scale(factor);
        self.constant = &self.constant * factor;
        self
    }
}
