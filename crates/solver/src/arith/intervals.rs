//! Interval arithmetic: the bounds that follow for each unknown, and so for each product.

use super::Arith;
use super::linear::{Affine, Unknown};
use super::products::{Lemma, Product};
use super::simplex::Side;
use crate::int::Int;

/// How many constraints in a row a bound is carried through, at least.
const PASSES: usize = 4;
/// Bounds with more digits bound nothing that a program computes.
const MAX_BITS: u64 = 300;
const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

/// The lower and the upper bound.
pub type Interval = [Option<Int>; 2];

/// By unknown.
pub struct Intervals(Vec<Interval>);

fn product_bound([x, y]: &[Interval; 2], side: Side) -> Option<Int> {
    let is_natural = |interval: &Interval| interval[0].as_ref().is_some_and(|it| !it.is_negative());
    if is_natural(x) && is_natural(y) {
        return Some(x[side as usize].as_ref()? * y[side as usize].as_ref()?);
    }
    let ([Some(a), Some(b)], [Some(c), Some(d)]) = (x, y) else { return None };
    let corners = [a * c, a * d, b * c, b * d].into_iter();
    if side == Side::Lower { corners.min() } else { corners.max() }
}

impl Intervals {
    fn tighten(&mut self, unknown: Unknown, side: Side, value: Int) -> bool {
        let known = &mut self.0[unknown.index()][side as usize];
        let is_better = value.bits() <= MAX_BITS
            && known.as_ref().is_none_or(|known| side.is_tighter(&value, known));
        if is_better {
            *known = Some(value);
        }
        is_better
    }

    fn of_term(&self, (unknown, coefficient): &(Unknown, Int), side: Side) -> Option<Int> {
        let side = if coefficient.is_negative() { side.opposite() } else { side };
        Some(coefficient * self.0[unknown.index()][side as usize].as_ref()?)
    }

    /// Bounds each summand of a sum that is bounded by `limit` on `side`.
    fn spread(&mut self, terms: &[(Unknown, Int)], side: Side, limit: &Int) -> bool {
        let extremes: Vec<_> = terms.iter().map(|it| self.of_term(it, side.opposite())).collect();
        let unbounded = extremes.iter().filter(|extreme| extreme.is_none()).count();
        let room = extremes.iter().flatten().fold(limit.clone(), |room, extreme| &room - extreme);
        let mut changed = false;
        for ((unknown, coefficient), own) in terms.iter().zip(&extremes) {
            if unbounded == usize::from(own.is_none()) {
                let room = own.as_ref().map_or(room.clone(), |own| &room + own);
                let side = if coefficient.is_negative() { side.opposite() } else { side };
                let round = if side == Side::Lower { Int::div_ceil } else { Int::div_floor };
                changed |= self.tighten(*unknown, side, round(&room, coefficient));
            }
        }
        changed
    }
}

impl Arith {
    pub fn intervals(&mut self) -> Intervals {
        let asserted =
            |unknown| SIDES.map(|it| Some(self.simplex.bound(unknown, it)?.value.clone()));
        let mut intervals = Intervals(self.simplex.unknowns().map(asserted).collect());
        let mut work = 0;
        for _ in 0..PASSES {
            let mut changed = false;
            for (unknown, side) in self.simplex.unknowns().flat_map(|u| SIDES.map(|it| (u, it))) {
                if let Some((form, bound)) =
                    self.simplex.definition(unknown).zip(self.simplex.bound(unknown, side))
                {
                    work += form.terms().len() as u64;
                    changed |= intervals.spread(form.terms(), side, &bound.value);
                } else if let Some(halves) = self.halves(unknown) {
                    let factors = halves.map(|half| intervals.0[half.index()].clone());
                    // A bound that the product breaks needs its lemma first, and may lead anywhere.
                    changed |= product_bound(&factors, side)
                        .filter(|bound| !side.is_tighter(bound, &self.simplex.value(unknown)))
                        .is_some_and(|bound| intervals.tighten(unknown, side, bound));
                }
            }
            if !changed {
                break;
            }
        }
        self.simplex.work += work;
        intervals
    }

    pub fn interval(&self, intervals: &Intervals, affine: &Affine) -> Interval {
        SIDES.map(|side| {
            let mut terms = affine.linear.terms().iter();
            let summed = terms.try_fold(affine.constant.clone(), |sum, term| {
                Some(&sum + &intervals.of_term(term, side)?)
            });
            let bounds = summed.into_iter().chain(self.asserted_bound(affine, side));
            if side == Side::Lower { bounds.max() } else { bounds.min() }
        })
    }

    /// A lemma for each product whose value is outside the product of its factors' intervals,
    /// with that product and the side on which it is outside.
    pub fn interval_lemmas(&mut self, products: &[Product]) -> Vec<(Affine, Side, Lemma)> {
        let intervals = self.intervals();
        let mut lemmas = Vec::new();
        for Product { factors, result } in products {
            let ranges = factors.each_ref().map(|factor| self.interval(&intervals, factor));
            for side in SIDES {
                let broken = product_bound(&ranges, side)
                    .filter(|bound| side.is_tighter(bound, &self.value(result)));
                let lemma = broken.and_then(|bound| justify(factors, &ranges, side, &bound));
                lemmas.extend(lemma.map(|lemma| (result.clone(), side, lemma)));
            }
        }
        lemmas
    }
}

/// Products whose sum is a multiple of the distance of `x * y` from its bound.
fn justify([x, y]: &[Affine; 2], ranges: &[Interval; 2], side: Side, bound: &Int) -> Option<Lemma> {
    let inwards = |side| if side == Side::Lower { Int::ONE } else { Int::MINUS_ONE };
    let end = |factor: usize, side: Side| ranges[factor][side as usize].as_ref();
    let distance = |factor: usize, side| {
        Some(
            [x, y][factor].clone().offset(&(&Int::ZERO - end(factor, side)?)).times(&inwards(side)),
        )
    };
    if !end(0, Side::Lower)?.is_negative() && !end(1, Side::Lower)?.is_negative() {
        let weight = Affine::constant(end(0, side)?.clone());
        return Some(vec![[distance(0, side)?, y.clone()], [weight, distance(1, side)?]]);
    }
    // Interpolation between the four corners is exact for a product.
    let corners = SIDES.into_iter().flat_map(|a| SIDES.map(|b| (a, b)));
    let share = |(a, b): (Side, Side)| {
        let weight = &(&(end(0, a)? * end(1, b)?) - bound) * &inwards(side);
        Some([distance(0, a.opposite())?.times(&weight), distance(1, b.opposite())?])
    };
    corners.map(share).collect()
}
