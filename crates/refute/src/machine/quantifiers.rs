//! Quantifiers, decided by splitting their domain until the body is certain on every part.
//!
//! A guard such as `i < a.len()` settles all large `i` in one evaluation, wherever it stands: in
//! the body, in a nested quantifier or in a logic function.

use std::collections::VecDeque;

use rustydl_logic::{Op, Term, Ty, TyKind};

use super::Machine;
use crate::input::{part_types, pointee};
use crate::interval::Interval;
use crate::value::Value;

/// Enough to go through an 8-bit type, or the indices of an array of some hundred elements.
const MAX_PARTS: usize = 1200;
/// Of a domain that cannot be covered, only so many parts are tried.
const MAX_SAMPLES: usize = 200;
const MAX_SAMPLED_LENGTH: usize = 3;

impl Machine<'_> {
    /// The truth of a quantified formula, and the value that settles it if one does.
    pub(super) fn quantify(&mut self, formula: Term) -> (Option<bool>, Option<Value>) {
        let (Op::Forall(binder) | Op::Exists(binder), &[body]) = formula.view() else {
            return (None, None);
        };
        let settling = matches!(formula.op(), Op::Exists(_));
        let mut pending = VecDeque::from(domain(binder.ty));
        let (mut complete, mut tried) = (true, 0);
        while let Some(part) = pending.pop_front() {
            tried += 1;
            if tried > if complete { MAX_PARTS } else { MAX_SAMPLES } || self.steps == 0 {
                return (None, None);
            }
            let is_sweep = u32::from(!part.is_known());
            self.sweeps += is_sweep;
            self.bound.push(part.clone());
            let truth = self.holds(body);
            self.bound.pop();
            self.sweeps -= is_sweep;
            if truth == Some(settling) {
                let witness = member(part, binder.ty);
                self.witnesses.retain(|(name, ..)| name != binder.name.as_str());
                self.witnesses.push((binder.name.to_string(), binder.ty, witness.clone()));
                return (truth, Some(witness));
            }
            if truth.is_none() {
                let (parts, covers) = split(&part, binder.ty);
                // The enclosing quantifier will split its own domain and ask again.
                if !covers && self.sweeps > 0 {
                    return (None, None);
                }
                complete &= covers;
                pending.extend(parts);
            }
        }
        (complete.then_some(!settling), None)
    }
}

/// The whole sort, cut at the bounds of the type.
fn domain(ty: Ty) -> Vec<Value> {
    let Some(int) = ty.as_int() else { return vec![Value::Unknown] };
    let (above, below) = (Interval::from(int.max() + 1), Interval::from(1 - int.min()).negated());
    [Interval::of_type(int), above, below].map(Interval::into_value).into()
}

/// Smaller sets of values, and whether they make up all of this one.
fn split(value: &Value, ty: Ty) -> (Vec<Value>, bool) {
    let unknowns = |count: usize| vec![Value::Unknown; count];
    if let Some(index) = least_split_part(value) {
        let (choices, covers) = split(&value.parts()[index], part_types(value, ty)[index]);
        let with = |choice| {
            let mut whole = value.clone();
            whole.parts_mut().into_iter().zip([choice]).for_each(|(parts, new)| parts[index] = new);
            whole
        };
        return (choices.into_iter().map(with).collect(), covers);
    }
    match (value, ty.kind()) {
        (Value::Unknown, TyKind::Shared(_)) => split(value, pointee(ty)),
        (Value::Unknown, TyKind::Int(_)) => (domain(ty), true),
        (Value::Unknown, TyKind::Bool) => (vec![Value::Bool(false), Value::Bool(true)], true),
        (Value::Between(_), _) | (Value::Unknown, TyKind::Integer | TyKind::Char) => {
            (Interval::of(value).halves().map(Interval::into_value).into(), true)
        }
        (Value::Unknown, TyKind::Tuple(_) | TyKind::Adt(_)) => {
            let variants = (0..).map_while(|at| Some((at, ty.fields(at)?.len())));
            let built: Vec<_> = variants.map(|(at, n)| Value::data(at, unknowns(n))).collect();
            let covers = !built.is_empty();
            (built, covers)
        }
        (Value::Unknown, _) if ty.element().is_some() => {
            let lengths = 0..=MAX_SAMPLED_LENGTH;
            (lengths.map(|length| Value::sequence(unknowns(length))).collect(), false)
        }
        _ => (Vec::new(), false),
    }
}

/// A part that is wholly unknown comes before one that is known in part.
fn least_split_part(value: &Value) -> Option<usize> {
    let unknown = value.parts().iter().position(|part| *part == Value::Unknown);
    unknown.or_else(|| value.parts().iter().position(|part| !part.is_known()))
}

/// One of the values that this stands for, if it can name one.
fn member(mut value: Value, ty: Ty) -> Value {
    for _ in 0..MAX_SAMPLES {
        match split(&value, ty).0.into_iter().next() {
            Some(smaller) => value = smaller,
            None => break,
        }
    }
    value
}
