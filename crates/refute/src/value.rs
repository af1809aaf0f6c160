//! Values of the logic, which may be known only in part.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustydl_logic::{Field, Var, work};

use crate::interval::Interval;
use crate::runs::Runs;

/// A shared reference or a box is the value that it points to.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Value {
    /// Any value of its sort.
    Unknown,
    Bool(bool),
    /// Also a `char`, or a value of an opaque type.
    Int(BigInt),
    /// Any of several integers.
    Between(Arc<Interval>),
    /// A tuple, struct or enum: its variant and its fields.
    Data(u32, Arc<Vec<Value>>),
    Sequence(Arc<Sequence>),
    /// A long sequence with few different stretches.
    Runs(Arc<Runs>),
    /// A `&mut`, or a place.
    Mut(Arc<Place>),
}

#[derive(Clone, Default, PartialEq, Eq, Hash, Debug)]
pub struct Sequence {
    pub elements: Vec<Value>,
    /// What was stored out of bounds. Everything else there is `Op::Uninit`.
    pub beyond: BTreeMap<BigInt, Value>,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Place {
    /// The call that owns the variable. The outermost state is 0.
    pub frame: u32,
    pub root: Var,
    pub path: Vec<Step>,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Step {
    Field(Field),
    Element(BigInt),
    Range(BigInt, BigInt),
}

impl Value {
    pub fn int(number: impl Into<BigInt>) -> Value {
        Value::Int(number.into())
    }

    pub fn unit() -> Value {
        static UNIT: std::sync::LazyLock<Value> =
            std::sync::LazyLock::new(|| Value::data(0, Vec::new()));
        UNIT.clone()
    }

    pub fn data(variant: u32, fields: Vec<Value>) -> Value {
        Value::Data(variant, Arc::new(fields))
    }

    pub fn sequence(elements: Vec<Value>) -> Value {
        Value::Sequence(Arc::new(Sequence { elements, beyond: BTreeMap::new() }))
    }

    pub fn truth(known: Option<bool>) -> Value {
        known.map_or(Value::Unknown, Value::Bool)
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Value::Bool(value) = self { Some(*value) } else { None }
    }

    pub fn as_int(&self) -> Option<&BigInt> {
        if let Value::Int(number) = self { Some(number) } else { None }
    }

    /// The fields, the elements in bounds, or one element for each run.
    pub fn parts(&self) -> &[Value] {
        match self {
            Value::Data(_, fields) => fields,
            Value::Sequence(sequence) => &sequence.elements,
            Value::Runs(runs) => &runs.values,
            _ => &[],
        }
    }

    pub fn parts_mut(&mut self) -> Option<&mut Vec<Value>> {
        match self {
            Value::Data(_, fields) => Some(Arc::make_mut(fields)),
            Value::Sequence(sequence) => Some(&mut Arc::make_mut(sequence).elements),
            Value::Runs(runs) => Some(&mut Arc::make_mut(runs).values),
            _ => None,
        }
    }

    /// The number of elements of a sequence.
    pub fn length(&self) -> Option<usize> {
        match self {
            Value::Sequence(sequence) => Some(sequence.elements.len()),
            Value::Runs(runs) => Some(runs.length()),
            _ => None,
        }
    }

    /// How many values it is made of, when all its runs are written out.
    pub fn size(&self) -> usize {
        work::tick(1);
        let inside = match self {
            Value::Runs(runs) => runs
                .iter()
                .map(|(range, value)| value.size().saturating_mul(range.len()))
                .fold(0, usize::saturating_add),
            _ => self.parts().iter().map(Value::size).fold(0, usize::saturating_add),
        };
        inside.saturating_add(1)
    }

    /// Whether it stands for just one value.
    pub fn is_known(&self) -> bool {
        work::tick(1);
        !matches!(self, Value::Unknown | Value::Between(_))
            && self.parts().iter().all(Value::is_known)
    }

    /// A value that covers both.
    pub(crate) fn join(self, other: Value) -> Value {
        if self == other {
            return self;
        }
        match (&self, &other) {
            (Value::Int(_) | Value::Between(_), Value::Int(_) | Value::Between(_)) => {
                Interval::of(&self).hull(&Interval::of(&other)).into_value()
            }
            _ => Value::Unknown,
        }
    }
}

impl From<Runs> for Value {
    fn from(runs: Runs) -> Value {
        Value::Runs(Arc::new(runs))
    }
}

impl Sequence {
    pub fn position(&self, index: &BigInt) -> Option<usize> {
        index.to_usize().filter(|&position| position < self.elements.len())
    }

    pub fn get(&self, index: &BigInt) -> Option<&Value> {
        self.position(index).map(|at| &self.elements[at]).or_else(|| self.beyond.get(index))
    }

    pub fn set(&mut self, index: &BigInt, element: Value) {
        match self.position(index) {
            Some(at) => self.elements[at] = element,
            None => drop(self.beyond.insert(index.clone(), element)),
        }
    }
}

impl Place {
    /// The part of this place that a step leads to. A step inside a range is taken in the whole.
    pub fn then(mut self, step: Step) -> Place {
        let within = |from: &BigInt, to: &BigInt, offset: &BigInt| {
            Some(from + offset).filter(|position| from <= position && position <= to)
        };
        let direct = match (self.path.last(), &step) {
            (Some(Step::Range(from, to)), Step::Element(index)) => {
                within(from, to, index).filter(|position| position != to).map(Step::Element)
            }
            (Some(Step::Range(from, to)), Step::Range(start, end)) if start <= end => {
                let bounds = within(from, to, start).zip(within(from, to, end));
                bounds.map(|(start, end)| Step::Range(start, end))
            }
            _ => None,
        };
        if direct.is_some() {
            self.path.pop();
        }
        self.path.push(direct.unwrap_or(step));
        self
    }
}

/// The conjunction of truths, of which some may be unknown.
pub(crate) fn all(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(true);
    for truth in truths {
        match truth {
            Some(false) => return truth,
            Some(true) => {}
            None => result = None,
        }
    }
    result
}
