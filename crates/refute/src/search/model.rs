//! An input from a solver's model.

use num_traits::ToPrimitive;
use rustydl_logic::{Term, Ty, TyKind};

use super::shape::{MAX_VALUES, Shape, simplest};
use crate::input::Input;
use crate::runs::Runs;
use crate::value::Value;

const MAX_DEPTH: u32 = 16;

/// The literal that a model gives to a term over the inputs, if the term matters to it.
pub type Model<'a> = &'a dyn Fn(Term) -> Option<Term>;

/// A model may choose a huge length where any would do. Such a length becomes `longest`. Of an
/// array that is given as runs, it is asked only for these `indices`, in rising order.
pub(super) fn input_from(
    model: Model,
    indices: &[usize],
    shape: &Shape,
    longest: usize,
) -> Option<Input> {
    let mut reader = Reader { model, indices, shape: Some(shape), longest, room: MAX_VALUES };
    let mut values = Vec::new();
    for (at, &slot) in shape.slots.iter().enumerate() {
        let is_length = |ty: Ty| matches!(ty.kind(), TyKind::Array(_, length) if *length == slot);
        let sizes_arrays =
            at < shape.constants && shape.slots.iter().any(|other| other.ty().contains(is_length));
        values.push(if sizes_arrays {
            Value::int(reader.length(slot))
        } else {
            reader.value(slot, slot.ty(), 0)?
        });
    }
    shape.conform(Input(values))
}

/// The value of one term, with the simplest values where the model leaves it open.
pub(super) fn value_from(model: Model, term: Term, longest: usize) -> Option<Value> {
    Reader { model, indices: &[], shape: None, longest, room: MAX_VALUES }.value(term, term.ty(), 0)
}

struct Reader<'a> {
    model: Model<'a>,
    indices: &'a [usize],
    shape: Option<&'a Shape>,
    longest: usize,
    room: usize,
}

impl Reader<'_> {
    fn length(&self, term: Term) -> usize {
        let length = (self.model)(term).and_then(Term::as_int);
        length.map_or(0, |length| length.to_usize().unwrap_or(usize::MAX).min(self.longest))
    }

    fn value(&mut self, term: Term, ty: Ty, depth: u32) -> Option<Value> {
        self.room = self.room.checked_sub(1)?;
        let model = self.model;
        let number = || model(term).and_then(Term::as_int);
        let read = match ty.kind() {
            _ if depth > MAX_DEPTH => None,
            TyKind::Shared(of) => self.value(term.deref_shared(), *of, depth),
            TyKind::Mut(of) => self.value(term.deref_mutable(), *of, depth),
            TyKind::Bool => model(term).and_then(Term::as_bool).map(Value::Bool),
            TyKind::Int(int) => {
                number().map(|number| Value::Int(number.clone().clamp(int.min(), int.max())))
            }
            TyKind::Integer => number().cloned().map(Value::Int),
            TyKind::Char => number()
                .and_then(|code| char::from_u32(code.to_u32()?))
                .map(|c| Value::int(u32::from(c))),
            TyKind::Str => {
                let byte = |at| {
                    model(term.get(Term::int(at)))
                        .and_then(Term::as_int)?
                        .to_u8()
                        .filter(u8::is_ascii)
                };
                let bytes =
                    (0..self.length(term.length())).map(|at| Value::int(byte(at).unwrap_or(b'a')));
                Some(Value::sequence(bytes.collect()))
            }
            TyKind::Array(of, _)
                if let Some(length) = self.shape.and_then(|it| it.encoded_length(ty)) =>
            {
                self.runs(term, *of, length, depth)
            }
            TyKind::Array(of, length) => {
                let written = length.as_int().and_then(|length| length.to_usize());
                self.elements(term, *of, written.unwrap_or_else(|| self.length(*length)), depth)
            }
            TyKind::Seq(of) | TyKind::Slice(of) | TyKind::Vec(of) => {
                self.elements(term, *of, self.length(term.length()), depth)
            }
            _ => self.constructed(term, ty, depth),
        };
        read.or_else(|| simplest(ty))
    }

    /// An element that the model leaves open repeats the one before it, which keeps any order.
    fn elements(&mut self, term: Term, of: Ty, length: usize, depth: u32) -> Option<Value> {
        let mut elements: Vec<Value> = Vec::new();
        for at in 0..length {
            let element = term.get(Term::int(at));
            let is_open = of.as_int().is_some() && (self.model)(element).is_none();
            let previous = elements.last().filter(|_| is_open).cloned();
            elements.push(previous.or_else(|| self.value(element, of, depth + 1))?);
        }
        Some(Value::sequence(elements))
    }

    /// Likewise, each element that the model gives starts a run.
    fn runs(&mut self, term: Term, of: Ty, length: usize, depth: u32) -> Option<Value> {
        let mut runs = Runs::uniform(length, simplest(of)?);
        for &at in self.indices.iter().take_while(|&&at| at < length) {
            let element = term.get(Term::int(at));
            if of.as_int().is_none() || (self.model)(element).is_some() {
                runs.fill(at..length, self.value(element, of, depth + 1)?);
            }
        }
        Some(runs.into())
    }

    fn constructed(&mut self, term: Term, ty: Ty, depth: u32) -> Option<Value> {
        let count = ty.variant_count()?;
        let answer = |variant| (self.model)(term.is_variant(variant)).and_then(Term::as_bool);
        let answers: Vec<Option<bool>> = (0..count).map(answer).collect();
        let open = answers.iter().position(Option::is_none);
        let is_constrained = count == 1 || answers.iter().any(Option::is_some);
        let variant =
            answers.iter().position(|&is| is == Some(true)).or(open.filter(|_| is_constrained))?
                as u32;
        let fields = ty.fields(variant)?.iter().zip(0..);
        let fields =
            fields.map(|(&of, index)| self.value(term.select(variant, index), of, depth + 1));
        Some(Value::data(variant, fields.collect::<Option<_>>()?))
    }
}
