//! Making a failing input as small as it will go.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rustydl_logic::{TyKind, work};

use super::shape::{Shape, Site, simplest};
use crate::input::{Input, part_types, unreferenced};
use crate::runs::Runs;
use crate::value::Value;

/// Each input for which `fails` answers `true` is smaller than the one before. It answers `None`
/// once its budget is spent.
pub(super) fn shrink(
    shape: &Shape,
    mut input: Input,
    mut fails: impl FnMut(&Input) -> Option<bool>,
) {
    let (mut next, mut improved) = (0, false);
    loop {
        let sites = shape.sites(&input);
        let Some(site) = sites.get(next) else {
            if !std::mem::take(&mut improved) {
                return;
            }
            next = 0;
            continue;
        };
        work::tick(sites.len() as u64);
        next += 1;
        if sites.iter().any(|whole| {
            *whole.ty.kind() == TyKind::Str && whole.path == site.path[..site.path.len() - 1]
        }) {
            continue;
        }
        let (current, heaviness) = (input.clone(), weight(&input));
        for candidate in candidates(shape, &current, site, &sites) {
            if weight(&candidate) >= heaviness {
                continue;
            }
            match fails(&candidate) {
                None => return,
                Some(false) => {}
                Some(true) => {
                    (input, improved) = (candidate, true);
                    next -= 1;
                    break;
                }
            }
        }
    }
}

/// Shrinking lowers the number of values first, then their size.
fn weight(input: &Input) -> (usize, BigInt) {
    let (mut count, mut size, mut pending) = (0, BigInt::ZERO, Vec::from_iter(&input.0));
    while let Some(value) = pending.pop() {
        work::tick(8);
        count += 1;
        size += match value {
            Value::Int(number) => number.abs() * 2u8 + u8::from(number.is_negative()),
            Value::Bool(value) => u8::from(*value).into(),
            Value::Data(variant, _) => (*variant).into(),
            _ => BigInt::ZERO,
        };
        pending.extend(value.parts());
    }
    (count, size)
}

fn candidates<'a>(
    shape: &'a Shape,
    input: &'a Input,
    site: &'a Site,
    sites: &'a [Site],
) -> impl Iterator<Item = Input> + 'a {
    let value = site.get(input);
    smaller(value, site).into_iter().flat_map(move |new| {
        let alone = shape.replace(input, site, new.clone());
        // Parts that are equal, or equally long, often have to stay so.
        let together = sites.iter().filter(|other| other.path != site.path).try_fold(
            alone.clone(),
            |changed, other| {
                work::tick(4);
                let (changed, old) = (changed?, other.get(input));
                let is_number = old.as_int().is_some()
                    && old == value
                    && other.ty == site.ty
                    && other.path[0] >= shape.constants;
                let is_as_long = other.path.len() == 1
                    && other.path[0] != site.path[0]
                    && matches!(other.ty.kind(), TyKind::Slice(_) | TyKind::Vec(_))
                    && matches!(new, Value::Sequence(_))
                    && old.parts().len() == value.parts().len();
                Some(match () {
                    () if is_number && site.path[0] >= shape.constants => {
                        shape.replace(&changed, other, new.clone())
                    }
                    () if is_as_long => shape.replace(
                        &changed,
                        other,
                        Value::sequence(old.parts()[..new.parts().len()].to_vec()),
                    ),
                    () => Some(changed),
                })
            },
        );
        let together = together.flatten().filter(|together| Some(together) != alone.as_ref());
        alone.into_iter().chain(together)
    })
}

fn smaller(value: &Value, site: &Site) -> Vec<Value> {
    let mut choices = Vec::from_iter(simplest(site.ty));
    match (value, site.ty.kind()) {
        (_, TyKind::Char | TyKind::Str) => {}
        (Value::Int(number), _) => {
            let sign = number.signum();
            choices.extend([sign.clone(), sign * 2].map(Value::Int));
            let negated = -number;
            if site.ty.as_int().is_none_or(|int| int.contains(&negated)) {
                choices.push(Value::Int(negated));
            }
            // Nearer and nearer to the number, as a bisection would come.
            let mut distance: BigInt = number / 2;
            while !distance.is_zero() {
                choices.push(Value::Int(number - &distance));
                distance /= if distance.bits() > 16 && choices.len() > 8 { 16 } else { 2 };
            }
        }
        (Value::Runs(runs), _) => {
            let neighbours = runs.iter().zip(runs.iter().skip(1));
            for ((range, value), (next_range, next)) in neighbours.take(16) {
                for kept in [value, next] {
                    let mut joined = Runs::clone(runs);
                    joined.fill(range.start..next_range.end, kept.clone());
                    choices.push(joined.into());
                }
            }
        }
        (Value::Sequence(sequence), _) => {
            let elements = &sequence.elements;
            let mut width = elements.len();
            while width > 0 {
                work::tick(16 * elements.len() as u64);
                let starts = (0..=elements.len() - width).rev().step_by(width).take(16);
                choices.extend(starts.map(|at| {
                    Value::sequence([&elements[..at], &elements[at + width..]].concat())
                }));
                width /= 2;
            }
            choices.extend(
                simplest(site.ty.element().unwrap_or(site.ty))
                    .map(|least| Value::sequence(vec![least; elements.len()])),
            );
            choices.extend(
                elements.first().map(|first| Value::sequence(vec![first.clone(); elements.len()])),
            );
        }
        _ => {
            let parts = value.parts().iter().zip(part_types(value, site.ty));
            choices.extend(
                parts
                    .filter(|(_, ty)| unreferenced(*ty).sort() == site.ty.sort())
                    .map(|(part, _)| part.clone()),
            );
        }
    }
    choices
}
