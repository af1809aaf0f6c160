//! Chooses a form with a fractional value to split on.
//!
//! Splitting on single unknowns can go on for ever (`2x - 2y = 1` shifted by other equations), so
//! every other split is on a form that the constraints in force pin to a fraction. It is found by
//! unimodular elimination, as in Dillig, Dillig and Aiken's cuts from proofs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::linear::{Linear, Unknown};
use super::simplex::{Side, Simplex};
use crate::int::Int;

/// Forms with longer coefficients are not worth a split.
const COEFFICIENT_BITS: u64 = 200;

/// Returns `(form, k)` for the split `form <= k` or `form > k`, or nothing at an integer point.
/// The `bounded` forms have few values, and so go first.
pub fn choose_split(
    simplex: &mut Simplex,
    bounded: Vec<Linear>,
    round: u32,
) -> Option<(Linear, Int)> {
    let fractional: Vec<Unknown> = simplex
        .unknowns()
        .filter(|unknown| simplex.definition(*unknown).is_none() && simplex.is_fractional(*unknown))
        .collect();
    let fractional: Vec<Unknown> =
        fractional.into_iter().filter(|unknown| !patch(simplex, *unknown)).collect();
    let mut left =
        fractional.iter().copied().filter(|unknown| simplex.is_fractional(*unknown)).peekable();
    left.peek()?;
    let narrowest = left.min_by_key(|unknown| width(simplex, *unknown))?;
    for form in bounded {
        let (numerator, denominator) = simplex.fraction_of(&form);
        if !numerator.is_multiple_of(&denominator) {
            return Some((form, numerator.div_floor(&denominator)));
        }
    }
    let with_inequalities = round % 3 != 2;
    let (pinned, work) = pinned_form(simplex, &fractional, with_inequalities);
    simplex.work += work;
    let form = pinned.unwrap_or_else(|| Linear::single(narrowest));
    let (numerator, denominator) = simplex.fraction_of(&form);
    Some((form, numerator.div_floor(&denominator)))
}

/// Tries to make `unknown` whole by a step of one in something that it follows.
fn patch(simplex: &mut Simplex, unknown: Unknown) -> bool {
    for lever in simplex.levers(unknown) {
        for step in [Int::ONE, Int::MINUS_ONE] {
            if !simplex.is_fractional(unknown) {
                return true;
            }
            let before = simplex.value(lever);
            if simplex.try_move(lever, &before + &step) && simplex.is_fractional(unknown) {
                simplex.try_move(lever, before);
            }
        }
    }
    !simplex.is_fractional(unknown)
}

/// The number of binary digits of the distance between the bounds.
fn width(simplex: &Simplex, unknown: Unknown) -> u64 {
    match (simplex.bound(unknown, Side::Lower), simplex.bound(unknown, Side::Upper)) {
        (Some(lower), Some(upper)) => (&upper.value - &lower.value).bits(),
        _ => u64::MAX,
    }
}

fn pinned_form(
    simplex: &Simplex,
    fractional: &[Unknown],
    with_inequalities: bool,
) -> (Option<Linear>, u64) {
    let at_bound = |unknown: Unknown| {
        let sits_on = |side| {
            simplex.bound(unknown, side).is_some_and(|bound| bound.value == simplex.value(unknown))
        };
        simplex.is_non_basic(unknown) && (sits_on(Side::Lower) || sits_on(Side::Upper))
    };
    let levers: FxHashSet<Unknown> =
        fractional.iter().flat_map(|unknown| simplex.levers(*unknown)).collect();
    let mut tight: Vec<Unknown> = simplex
        .unknowns()
        .filter(|u| {
            simplex.fixed(*u).is_some() || (with_inequalities && levers.contains(u) && at_bound(*u))
        })
        .collect();
    tight.sort_by_key(|unknown| width(simplex, *unknown));
    let mut lattice = Lattice {
        equations: tight.iter().rev().map(|unknown| simplex.form(*unknown)).collect(),
        meanings: FxHashMap::default(),
        work: 0,
    };
    while let Some(equation) = lattice.equations.pop() {
        let Some(form) = lattice.eliminate(equation) else { continue };
        if form.terms().iter().any(|(_, coefficient)| coefficient.bits() > COEFFICIENT_BITS) {
            break;
        }
        let (numerator, denominator) = simplex.fraction_of(&form);
        if !numerator.is_multiple_of(&denominator) {
            return (Some(form), lattice.work);
        }
    }
    (None, lattice.work)
}

/// Left sides of equations over coordinates, each of which means an integer form of the unknowns.
struct Lattice {
    equations: Vec<Linear>,
    /// A coordinate that is missing means the unknown of the same name.
    meanings: FxHashMap<Unknown, Linear>,
    work: u64,
}

impl Lattice {
    fn meaning(&self, coordinate: Unknown) -> Linear {
        self.meanings.get(&coordinate).cloned().unwrap_or_else(|| Linear::single(coordinate))
    }

    /// Changes coordinates until `equation` has just one, and returns the form that it thus pins.
    fn eliminate(&mut self, mut equation: Linear) -> Option<Linear> {
        loop {
            let (pivot, least) =
                equation.terms().iter().min_by_key(|(_, coefficient)| coefficient.abs())?.clone();
            let mut meaning = self.meaning(pivot);
            self.work += self.equations.len() as u64;
            if equation.terms().len() == 1 {
                self.equations.iter_mut().for_each(|other| drop(other.remove(pivot)));
                return Some(meaning);
            }
            let mut shift = Linear::default();
            for (coordinate, coefficient) in
                equation.terms().iter().filter(|(other, _)| *other != pivot)
            {
                let nearest = (&(coefficient + coefficient) + &least).div_floor(&(&least + &least));
                meaning.add_multiple(&nearest, &self.meaning(*coordinate));
                shift.add_term(*coordinate, nearest);
            }
            self.meanings.insert(pivot, meaning);
            for other in self.equations.iter_mut().chain([&mut equation]) {
                if let Some(factor) = other.coefficient(pivot).map(|coefficient| -coefficient) {
                    other.add_multiple(&factor, &shift);
                }
            }
        }
    }
}
