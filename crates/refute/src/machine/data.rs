//! Tuples, structs, enums and sequences: taking them apart, changing and comparing them.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustydl_logic::{Field, Op, Ty, TyKind};

use super::{Machine, type_after};
use crate::interval::Interval;
use crate::runs::{LONG, Runs};
use crate::value::{Sequence, Step, Value, all};

/// Whether a real run has the memory for so many copies. `ty` is the element's or the sequence's.
fn may_exist(element: &Value, length: usize, ty: Ty) -> bool {
    const MAX_VALUES: usize = 1 << 28;
    let is_empty = *element == Value::unit() && ty.element().unwrap_or(ty) == Ty::unit();
    is_empty || element.size().saturating_mul(length) <= MAX_VALUES
}

impl Machine<'_> {
    /// The part of a value of type `ty` that a step leads to.
    pub(super) fn part(&mut self, whole: &Value, ty: Ty, step: &Step) -> Value {
        match (whole, step) {
            (Value::Data(variant, fields), Step::Field(field)) if *variant == field.variant => {
                fields.get(field.index as usize).cloned().unwrap_or(Value::Unknown)
            }
            (Value::Data(..), Step::Field(field)) => match type_after(ty, step) {
                part if part.holds_mut() => self.uninit(part),
                part => self.unspecified(Op::Select(*field), std::slice::from_ref(whole), part),
            },
            (Value::Sequence(sequence), Step::Element(index)) => self.element(sequence, ty, index),
            (Value::Sequence(sequence), Step::Range(from, to)) => {
                let Some(length) = self.afford(&(to - from)) else { return Value::Unknown };
                let elements = (0..length).map(|at| self.element(sequence, ty, &(from + at)));
                Value::sequence(elements.collect())
            }
            (Value::Runs(runs), _) => self.part_of_runs(runs, step).unwrap_or_else(|| match step {
                Step::Element(_) => self.uninit(ty.element().unwrap_or_else(Ty::any)),
                _ => {
                    let plain = self.decoded(whole.clone());
                    self.part(&plain, ty, step)
                }
            }),
            _ => Value::Unknown,
        }
    }

    fn element(&self, sequence: &Sequence, ty: Ty, index: &BigInt) -> Value {
        let outside = || self.uninit(ty.element().unwrap_or_else(Ty::any));
        sequence.get(index).cloned().unwrap_or_else(outside)
    }

    /// Pays for a new sequence of this length, where a negative one is 0.
    pub(super) fn afford(&mut self, length: &BigInt) -> Option<usize> {
        let length = length.max(&BigInt::ZERO).to_usize()?;
        ((length / 4) as u64 <= self.steps && self.spend(length / 4)).then_some(length)
    }

    /// The whole with another value at the end of the path.
    pub(super) fn replaced(&mut self, whole: Value, ty: Ty, path: &[Step], new: Value) -> Value {
        let Some((step, rest)) = path.split_first() else { return new };
        let new = if rest.is_empty() {
            new
        } else {
            let before = self.part(&whole, ty, step);
            self.replaced(before, type_after(ty, step), rest, new)
        };
        match (whole, step) {
            (Value::Data(variant, mut fields), Step::Field(field)) if variant == field.variant => {
                Arc::make_mut(&mut fields)[field.index as usize] = new;
                Value::Data(variant, fields)
            }
            (whole @ Value::Data(..), &Step::Field(Field { variant, index: written })) => {
                let fields = (0..ty.fields(variant).map_or(0, <[Ty]>::len) as u32).map(|index| {
                    let step = Step::Field(Field { variant, index });
                    if index == written { new.clone() } else { self.part(&whole, ty, &step) }
                });
                Value::data(variant, fields.collect())
            }
            (Value::Sequence(mut sequence), Step::Element(index)) => {
                self.owned(&mut sequence).set(index, new);
                Value::Sequence(sequence)
            }
            (Value::Runs(runs), _) => self.write_to_runs(runs, ty, step, new),
            (whole, Step::Range(from, _)) => self.spliced(whole, from, &new),
            _ => Value::Unknown,
        }
    }

    fn owned<'s>(&mut self, sequence: &'s mut Arc<Sequence>) -> &'s mut Sequence {
        if Arc::strong_count(sequence) > 1 {
            self.spend(sequence.elements.len() / 8);
        }
        Arc::make_mut(sequence)
    }

    fn spliced(&mut self, whole: Value, from: &BigInt, part: &Value) -> Value {
        let (Value::Sequence(mut whole), Value::Sequence(part)) =
            (whole, self.decoded(part.clone()))
        else {
            return Value::Unknown;
        };
        self.spend(part.elements.len() / 4);
        let target = self.owned(&mut whole);
        for (offset, element) in part.elements.iter().enumerate() {
            target.set(&(from + offset), element.clone());
        }
        Value::Sequence(whole)
    }

    /// An operator on sequences, whose first operand has the type `ty`.
    pub(super) fn on_sequence(&mut self, op: Op, ty: Ty, mut args: Vec<Value>) -> Value {
        if let Some(value) = self.on_runs(op, ty, &args) {
            return value;
        }
        let sequences = match op {
            Op::Repeat => 0,
            Op::Concat => 2,
            _ => 1,
        };
        for operand in &mut args[..sequences] {
            *operand = self.decoded(std::mem::replace(operand, Value::Unknown));
        }
        let first = std::mem::replace(&mut args[0], Value::Unknown);
        match (op, first, &args[1..]) {
            (Op::Repeat, element, [Value::Int(count)]) => match count.to_usize() {
                Some(length) if length > LONG && may_exist(&element, length, ty) => {
                    Runs::uniform(length, element).into()
                }
                _ => {
                    self.afford(count).map_or(Value::Unknown, |n| Value::sequence(vec![element; n]))
                }
            },
            (Op::Len, Value::Sequence(sequence), _) => Value::int(sequence.elements.len()),
            (Op::Len, ..) => Interval::from(0).into_value(),
            (Op::Get, Value::Sequence(sequence), [Value::Int(index)]) => {
                self.element(&sequence, ty, index)
            }
            (Op::Get, Value::Sequence(sequence), [Value::Between(indices)]) => {
                let is_missed =
                    |index: &BigInt| indices.is_apart(&Interval::new(index.clone(), index.clone()));
                let last = sequence.elements.len().checked_sub(1);
                let is_outside = last.is_none_or(|last| indices.is_apart(&Interval::new(0, last)))
                    && sequence.beyond.keys().all(is_missed);
                ty.element().filter(|_| is_outside).map_or(Value::Unknown, |of| self.uninit(of))
            }
            (Op::Set, whole, [Value::Int(index), element]) => {
                self.replaced(whole, ty, &[Step::Element(index.clone())], element.clone())
            }
            (Op::Push, Value::Sequence(mut sequence), [element]) => {
                let longer = self.owned(&mut sequence);
                longer.beyond.remove(&longer.elements.len().into());
                longer.elements.push(element.clone());
                Value::Sequence(sequence)
            }
            (Op::Subsequence, whole, [Value::Int(from), Value::Int(to)]) => {
                self.part(&whole, ty, &Step::Range(from.clone(), to.clone()))
            }
            (Op::Splice, whole, [Value::Int(from), part]) => self.spliced(whole, from, part),
            (Op::Concat, Value::Sequence(front), [Value::Sequence(back)]) => {
                match self.afford(&(front.elements.len() + back.elements.len()).into()) {
                    Some(_) => Value::sequence([&front.elements[..], &back.elements].concat()),
                    None => Value::Unknown,
                }
            }
            (Op::Canonical, Value::Sequence(sequence), _) => {
                Value::truth(self.is_canonical(&sequence, ty))
            }
            _ => Value::Unknown,
        }
    }

    fn is_canonical(&mut self, sequence: &Sequence, ty: Ty) -> Option<bool> {
        let of = ty.element()?;
        all(sequence.beyond.values().map(|stored| self.equal(stored, &self.uninit(of), of)))
    }

    pub(super) fn equal(&mut self, left: &Value, right: &Value, ty: Ty) -> Option<bool> {
        if !self.spend(1) {
            return None;
        }
        match (left, right) {
            (Value::Bool(left), Value::Bool(right)) => Some(left == right),
            (Value::Int(left), Value::Int(right)) => Some(left == right),
            (Value::Int(_) | Value::Between(_), _) => {
                Interval::of(left).is_apart(&Interval::of(right)).then_some(false)
            }
            (Value::Data(left, _), Value::Data(right, _)) if left != right => Some(false),
            (Value::Data(..), Value::Data(..)) => self.equal_parts(left, right, ty),
            (Value::Sequence(a), Value::Sequence(b)) if a.elements.len() != b.elements.len() => {
                Some(false)
            }
            (Value::Sequence(a), Value::Sequence(b)) => {
                let inside = self.equal_parts(left, right, ty);
                let outside = a.beyond.keys().chain(b.beyond.keys()).map(|index| {
                    let (left, right) = (self.element(a, ty, index), self.element(b, ty, index));
                    self.equal(&left, &right, crate::input::pointee(ty).element()?)
                });
                all(std::iter::once(inside).chain(outside))
            }
            (Value::Runs(left), Value::Runs(right)) => {
                self.equal_runs(left, right, crate::input::unreferenced(ty).element()?)
            }
            (Value::Runs(_), Value::Sequence(_)) | (Value::Sequence(_), Value::Runs(_)) => {
                if left.length() != right.length() {
                    return Some(false);
                }
                let [left, right] = [left, right].map(|side| self.decoded(side.clone()));
                self.equal(&left, &right, ty)
            }
            (Value::Mut(left), Value::Mut(right)) => {
                // The logic may tell apart two ways to a place that pass through different ranges.
                let mut steps = left.path.iter().chain(&right.path);
                let is_plain = !steps.any(|step| matches!(step, Step::Range(..)));
                (is_plain || left == right).then_some(left == right)
            }
            _ => None,
        }
    }

    fn equal_parts(&mut self, left: &Value, right: &Value, ty: Ty) -> Option<bool> {
        let pairs = left.parts().iter().zip(right.parts()).zip(crate::input::part_types(left, ty));
        all(pairs.map(|((left, right), ty)| self.equal(left, right, ty)))
    }

    /// Whether a value of some sort is a proper part of the whole.
    pub(super) fn is_inside(&mut self, part: (&Value, Ty), whole: &Value, ty: Ty) -> Option<bool> {
        let children = match ty.kind() {
            TyKind::Shared(of) => vec![(whole, *of)],
            _ => whole.parts().iter().zip(crate::input::part_types(whole, ty)).collect(),
        };
        let misses = children.into_iter().flat_map(|(child, ty)| {
            let same =
                if ty.sort() == part.1 { self.equal(part.0, child, ty) } else { Some(false) };
            [same, self.is_inside(part, child, ty)].map(|hit| hit.map(|hit| !hit))
        });
        all(misses).map(|misses| !misses)
    }

    pub(super) fn in_type(&mut self, value: &Value, ty: Ty) -> Option<bool> {
        if !self.spend(1) {
            return None;
        }
        let parts = |machine: &mut Self| {
            let types = crate::input::part_types(value, ty);
            all(value.parts().iter().zip(types).map(|(part, ty)| machine.in_type(part, ty)))
        };
        match (ty.kind(), value) {
            (TyKind::Bool | TyKind::Integer | TyKind::Mut(_), _) => Some(true),
            (TyKind::Never, _) => Some(false),
            (TyKind::Int(int), Value::Int(number)) => Some(super::operators::fits(*int, number)),
            (TyKind::Int(int), _) => Interval::of(value).within(&Interval::of_type(*int)),
            (TyKind::Char, _) => {
                let within =
                    |low: u32, high: u32| Interval::of(value).within(&Interval::new(low, high));
                all([within(0, char::MAX.into()), within(0xd800, 0xdfff).map(|inside| !inside)])
            }
            (TyKind::Shared(of), _) => self.in_type(value, *of),
            (TyKind::Adt(adt), _) if adt.variants().is_empty() => Some(false),
            (TyKind::Opaque(_), Value::Int(_)) => Some(true),
            (_, Value::Data(..)) => parts(self),
            (kind, Value::Sequence(_) | Value::Runs(_)) => {
                let length = match kind {
                    TyKind::Array(_, length) => {
                        let expected = self.eval(*length);
                        self.equal(&Value::int(value.length()?), &expected, Ty::integer())
                    }
                    _ => Some(true),
                };
                let is_canonical = match value {
                    Value::Sequence(sequence) => self.is_canonical(sequence, ty),
                    _ => Some(true),
                };
                all([length, is_canonical, parts(self)])
            }
            _ => None,
        }
    }
}
