//! Integer arithmetic. Products of unknowns are unknowns of their own, so every atom is linear.

pub mod branch;
pub mod ideal;
pub mod intervals;
pub mod linear;
pub mod polynomial;
pub mod products;
pub mod simplex;

use rustc_hash::FxHashMap;

use crate::int::Int;
use crate::sat::Lit;
use linear::{Affine, Linear, Unknown};
use simplex::{Bound, Farkas, Side, Simplex};

/// A bound on one side of an unknown.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Limit {
    pub unknown: Unknown,
    pub side: Side,
    pub value: Int,
}

impl Limit {
    pub fn negated(&self) -> Limit {
        let step = if self.side == Side::Lower { Int::MINUS_ONE } else { Int::ONE };
        Limit { unknown: self.unknown, side: self.side.opposite(), value: &self.value + &step }
    }
}

/// What an atom says, with coprime coefficients and the constant rounded.
#[derive(Clone, Debug)]
pub enum Constraint {
    Constant(bool),
    Limit(Limit),
    Equals(Unknown, Int),
}

/// Why the bounds of an unknown decide an atom.
#[derive(Clone, Copy)]
pub enum Implied {
    /// The bound that this literal puts on this side contradicts the opposite of what is implied.
    ByBound(Lit, Side),
    /// These two make the lower and the upper bound meet.
    ByMeeting(Lit, Lit),
}

#[derive(Default)]
pub struct Arith {
    pub simplex: Simplex,
    slacks: FxHashMap<Linear, Unknown>,
    atoms: Vec<Vec<(Lit, Constraint)>>,
    limits: FxHashMap<Limit, Lit>,
    /// The sorted factors of each unknown that is no slack. A plain one is its own factor.
    factors: Vec<Vec<Unknown>>,
    monomials: FxHashMap<Vec<Unknown>, Unknown>,
    /// Unknowns with new bounds or atoms.
    touched: Vec<Unknown>,
}

impl Arith {
    fn add(&mut self, definition: Option<Linear>, factors: Vec<Unknown>) -> Unknown {
        self.atoms.push(Vec::new());
        self.factors.push(factors);
        self.simplex.add_unknown(definition)
    }

    pub fn add_plain(&mut self) -> Unknown {
        self.add(None, vec![Unknown::new(self.factors.len())])
    }

    pub fn add_monomial(&mut self, factors: Vec<Unknown>) -> Unknown {
        let unknown = self.add(None, factors.clone());
        self.monomials.insert(factors, unknown);
        unknown
    }

    pub fn factors(&self, unknown: Unknown) -> &[Unknown] {
        &self.factors[unknown.index()]
    }

    /// The unknown for a sorted list of factors, if there is one yet.
    pub fn monomial(&self, factors: &[Unknown]) -> Option<Unknown> {
        if let [single] = factors { Some(*single) } else { self.monomials.get(factors).copied() }
    }

    /// The first factor of a monomial, and the rest.
    pub fn halves(&self, monomial: Unknown) -> Option<[Unknown; 2]> {
        let (first, rest) = self.factors(monomial).split_first().filter(|it| !it.1.is_empty())?;
        Some([*first, self.monomial(rest)?])
    }

    /// The bound that is in force on this very form, if it has two unknowns or more.
    fn asserted_bound(&self, affine: &Affine, side: Side) -> Option<Int> {
        let mut form = affine.linear.clone();
        let scale = form.make_primitive()?;
        let side = if scale.is_negative() { side.opposite() } else { side };
        let bound = self.simplex.bound(*self.slacks.get(&form)?, side)?;
        Some(&(&bound.value * &scale) + &affine.constant)
    }

    /// Writes a form as `scale * unknown`.
    fn normalise(&mut self, mut form: Linear) -> Option<(Unknown, Int)> {
        let scale = form.make_primitive()?;
        if let [(unknown, _)] = form.terms() {
            return Some((*unknown, scale));
        }
        let known = self.slacks.get(&form).copied();
        let unknown = known.unwrap_or_else(|| {
            let slack = self.add(Some(form.clone()), Vec::new());
            self.slacks.insert(form, slack);
            slack
        });
        Some((unknown, scale))
    }

    /// The constraint `affine >= 0`.
    pub fn non_negative(&mut self, affine: Affine) -> Constraint {
        let Some((unknown, scale)) = self.normalise(affine.linear) else {
            return Constraint::Constant(!affine.constant.is_negative());
        };
        let target = -&affine.constant;
        Constraint::Limit(if scale.is_negative() {
            Limit { unknown, side: Side::Upper, value: target.div_floor(&scale) }
        } else {
            Limit { unknown, side: Side::Lower, value: target.div_ceil(&scale) }
        })
    }

    /// The constraint `affine = 0`.
    pub fn zero(&mut self, affine: Affine) -> Constraint {
        match self.normalise(affine.linear) {
            None => Constraint::Constant(affine.constant.is_zero()),
            Some((_, scale)) if !affine.constant.is_multiple_of(&scale) => {
                Constraint::Constant(false)
            }
            Some((unknown, scale)) => {
                Constraint::Equals(unknown, (-&affine.constant).div_floor(&scale))
            }
        }
    }

    /// The expression that `limit` says is not negative.
    pub fn slack_of(&self, limit: &Limit) -> Affine {
        let excess = Affine { linear: self.simplex.form(limit.unknown), constant: -&limit.value };
        if limit.side == Side::Lower { excess } else { excess.times(&Int::MINUS_ONE) }
    }

    pub fn literal_for(&self, limit: &Limit) -> Option<Lit> {
        self.limits
            .get(limit)
            .copied()
            .or_else(|| self.limits.get(&limit.negated()).map(|lit| !*lit))
    }

    pub fn add_atom(&mut self, lit: Lit, constraint: &Constraint) {
        let unknown = match constraint {
            Constraint::Constant(_) => return,
            Constraint::Equals(unknown, _) => *unknown,
            Constraint::Limit(limit) => {
                self.limits.entry(limit.clone()).or_insert(lit);
                limit.unknown
            }
        };
        self.atoms[unknown.index()].push((lit, constraint.clone()));
        self.touched.push(unknown);
    }

    /// Takes in that `lit`, an atom with this constraint or its negation, is true.
    pub fn assert(&mut self, lit: Lit, constraint: &Constraint) -> Result<(), Farkas> {
        match constraint {
            Constraint::Limit(limit) if lit.is_positive() => self.tighten(limit.clone(), lit),
            Constraint::Limit(limit) => self.tighten(limit.negated(), lit),
            Constraint::Equals(unknown, value) if lit.is_positive() => {
                [Side::Lower, Side::Upper].into_iter().try_for_each(|side| {
                    self.tighten(Limit { unknown: *unknown, side, value: value.clone() }, lit)
                })
            }
            Constraint::Equals(..) | Constraint::Constant(_) => Ok(()),
        }
    }

    fn tighten(
        &mut self,
        Limit { unknown, side, value }: Limit,
        reason: Lit,
    ) -> Result<(), Farkas> {
        if self.simplex.assert(unknown, side, Bound { value, reason })?
            && self.touched.last() != Some(&unknown)
        {
            self.touched.push(unknown);
        }
        Ok(())
    }

    /// The literals, not yet true, that follow from the new bounds of their own unknown.
    pub fn implications(&mut self, is_true: impl Fn(Lit) -> bool) -> Vec<(Lit, Implied)> {
        let mut implied = Vec::new();
        while let Some(unknown) = self.touched.pop() {
            self.simplex.work += self.atoms[unknown.index()].len() as u64 / 4;
            let decided = self.atoms[unknown.index()].iter().filter(|(lit, _)| !is_true(*lit));
            let decided = decided.filter_map(|(lit, constraint)| self.decide(*lit, constraint));
            implied.extend(decided.filter(|(lit, _)| !is_true(*lit)));
        }
        implied
    }

    fn decide(&self, lit: Lit, constraint: &Constraint) -> Option<(Lit, Implied)> {
        let excludes = |unknown, side: Side, value| {
            let bound = self
                .simplex
                .bound(unknown, side)
                .filter(|bound| side.is_tighter(&bound.value, value))?;
            Some((!lit, Implied::ByBound(bound.reason, side)))
        };
        match constraint {
            Constraint::Constant(_) => None,
            Constraint::Limit(Limit { unknown, side, value }) => {
                match self.simplex.bound(*unknown, *side) {
                    Some(bound) if !side.is_tighter(value, &bound.value) => {
                        Some((lit, Implied::ByBound(bound.reason, *side)))
                    }
                    _ => excludes(*unknown, side.opposite(), value),
                }
            }
            Constraint::Equals(unknown, value) if self.simplex.fixed(*unknown) == Some(value) => {
                let reason = |side| Some(self.simplex.bound(*unknown, side)?.reason);
                Some((lit, Implied::ByMeeting(reason(Side::Lower)?, reason(Side::Upper)?)))
            }
            Constraint::Equals(unknown, value) => excludes(*unknown, Side::Lower, value)
                .or_else(|| excludes(*unknown, Side::Upper, value)),
        }
    }

    /// Whether the present values meet the constraint.
    pub fn holds(&self, constraint: &Constraint) -> bool {
        let scaled = |unknown, value: &Int| {
            let (numerator, denominator) = self.simplex.fraction(unknown);
            (numerator, value * &denominator)
        };
        match constraint {
            Constraint::Constant(value) => *value,
            Constraint::Limit(limit) => {
                let (present, bound) = scaled(limit.unknown, &limit.value);
                !limit.side.is_tighter(&bound, &present)
            }
            Constraint::Equals(unknown, value) => {
                let (present, wanted) = scaled(*unknown, value);
                present == wanted
            }
        }
    }

    pub fn value(&self, affine: &Affine) -> Int {
        &affine.linear.evaluate(|unknown| self.simplex.value(unknown)) + &affine.constant
    }
}
