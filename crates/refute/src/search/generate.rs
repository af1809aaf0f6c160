//! New inputs: random ones, and changed copies of those that did well.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;
use rustydl_logic::{Function, IntTy, Op, Rust, Term, Ty, TyKind, work};

use super::shape::{Shape, Site, simplest};
use crate::input::{Input, unreferenced};
use crate::random::Random;
use crate::runs::Runs;
use crate::value::Value;

const MAX_LITERALS: usize = 200;
const MAX_FUNCTIONS: usize = 40;
/// Longer sequences cost more than they find.
const MAX_LENGTH: usize = 1100;

pub(super) struct Generator {
    pub random: Random,
    /// The numbers and strings in the code and its contracts.
    literals: Vec<BigInt>,
    texts: Vec<Value>,
    /// How large the small numbers and lengths of the input in hand are.
    scale: usize,
    /// Of ten numbers, how many are not small.
    wildness: usize,
    /// The numbers and lengths chosen so far for the input in hand.
    chosen: Vec<BigInt>,
}

impl Generator {
    pub fn new(function: Function) -> Generator {
        let mut generator = Generator {
            random: Random::new(0),
            literals: Vec::new(),
            texts: Vec::new(),
            scale: 1,
            wildness: 0,
            chosen: Vec::new(),
        };
        generator.collect_literals(function);
        generator
    }

    fn collect_literals(&mut self, function: Function) {
        let (mut functions, mut seen) = (vec![function], FxHashSet::default());
        for next in 0..MAX_FUNCTIONS {
            let Some(&function) = functions.get(next) else { break };
            let cases = function.contracts().unwrap_or(&[]).iter();
            let mut parts: Vec<Term> =
                cases.flat_map(|case| [case.requires, case.ensures]).collect();
            parts.extend(function.body().ok().or_else(|| function.meaning().ok()?));
            for part in parts {
                part.walk(|term| {
                    match term.op() {
                        Op::Int(number) if seen.insert(term) => {
                            self.literals.push(number.data().clone())
                        }
                        Op::Text(text) if text.is_ascii() => {
                            self.texts
                                .push(Value::sequence(text.bytes().map(Value::int).collect()));
                        }
                        Op::Apply(callee) | Op::Rust(Rust::Call(callee)) => {
                            let is_users = callee.span.is_some_and(|span| !span.source.is_model);
                            if is_users && !functions.contains(&callee) {
                                functions.push(callee);
                            }
                        }
                        _ => {}
                    }
                    true
                });
            }
        }
        self.literals.truncate(MAX_LITERALS);
        // The order of clauses must not decide what is found.
        self.literals.sort();
    }

    /// Early inputs are small, since small ones are quick to run and mostly enough.
    fn start(&mut self, tried: usize) {
        self.scale = 1 + self.random.below((2 + tried / 16).min(9));
        self.wildness = *self.random.pick(&[0, 0, 1, 3, 6, 10]);
        self.chosen.clear();
    }

    pub fn fresh(&mut self, shape: &Shape, tried: usize) -> Option<Input> {
        self.start(tried);
        let mut values = Vec::new();
        for (at, slot) in shape.slots.iter().enumerate() {
            let is_length =
                at < shape.constants && slot.ty().as_int().is_some_and(|int| int.pointer_sized);
            let value = match is_length && !self.random.one_in(8) {
                true => Value::int(self.length()),
                false => self.value(slot.ty(), shape, &values, 0)?,
            };
            values.push(value);
        }
        shape.conform(Input(values))
    }

    fn value(&mut self, ty: Ty, shape: &Shape, constants: &[Value], depth: usize) -> Option<Value> {
        let ty = unreferenced(ty);
        work::tick(30);
        Some(match ty.kind() {
            TyKind::Bool => Value::Bool(self.random.one_in(2)),
            TyKind::Int(int) => Value::Int(self.number(*int)),
            TyKind::Integer => Value::Int(self.number(IntTy::new(true, 128))),
            TyKind::Opaque(_) => Value::int(self.random.below(self.scale + 1)),
            TyKind::Char => {
                let code = self.number(IntTy::new(false, 32)).to_u32().and_then(char::from_u32);
                let usual = *self.random.pick(&['a', 'z', 'A', '0', '9', ' ', 'é', char::MAX]);
                Value::int(u32::from(code.filter(|_| self.random.one_in(2)).unwrap_or(usual)))
            }
            TyKind::Str => self.text(),
            _ if depth > self.scale + 2 => simplest(ty)?,
            TyKind::Array(of, _) if let Some(length) = shape.encoded_length(ty) => {
                let mut runs = Runs::uniform(length, self.value(*of, shape, constants, depth + 1)?);
                for _ in 0..self.random.below(3) {
                    runs.fill(self.stretch(length), self.value(*of, shape, constants, depth + 1)?);
                }
                runs.into()
            }
            TyKind::Array(of, length) => {
                let length = shape.array_length(*length, constants)?;
                self.elements(*of, length, shape, constants, depth)?
            }
            TyKind::Seq(of) | TyKind::Slice(of) | TyKind::Vec(of) => {
                let length = if depth > 1 { self.random.below(4) } else { self.length() };
                self.elements(*of, length, shape, constants, depth)?
            }
            _ => {
                let variant = self.random.below(ty.variant_count()? as usize) as u32;
                let fields = ty.fields(variant)?.iter();
                let fields = fields.map(|&of| self.value(of, shape, constants, depth + 1));
                Value::data(variant, fields.collect::<Option<_>>()?)
            }
        })
    }

    /// One position of a long array, or all from it on.
    fn stretch(&mut self, length: usize) -> std::ops::Range<usize> {
        let start = self.number(IntTy::new(false, 32)).to_usize().unwrap_or(0) % length;
        start..if self.random.one_in(2) { start + 1 } else { length }
    }

    fn text(&mut self) -> Value {
        if !self.texts.is_empty() && self.random.one_in(2) {
            return self.random.pick(&self.texts).clone();
        }
        let length = self.random.below(self.scale + 1);
        let text: String =
            (0..length).map(|_| self.random.pick(&['a', 'b', ' ', '0', 'é'])).collect();
        Value::sequence(text.bytes().map(Value::int).collect())
    }

    fn length(&mut self) -> usize {
        let borrowed = match self.random.below(16) {
            0 if !self.literals.is_empty() => {
                Some(self.random.pick(&self.literals).clone() + self.random.below(2))
            }
            1 if self.wildness == 10 && self.scale > 6 => Some((255 + self.random.below(3)).into()),
            2..8 if !self.chosen.is_empty() => Some(self.chosen[0].clone()),
            _ => None,
        };
        let borrowed = borrowed.and_then(|length| length.to_usize()).filter(|&n| n <= MAX_LENGTH);
        let length = borrowed.unwrap_or_else(|| self.random.below(self.scale + 1));
        self.chosen.insert(0, length.into());
        length
    }

    fn elements(
        &mut self,
        of: Ty,
        length: usize,
        shape: &Shape,
        constants: &[Value],
        depth: usize,
    ) -> Option<Value> {
        // A long sequence repeats a few values.
        let distinct = if length > 24 { 1 + self.random.below(3) } else { length };
        let some: Option<Vec<Value>> =
            (0..distinct).map(|_| self.value(of, shape, constants, depth + 1)).collect();
        work::tick(4 * length as u64);
        let mut elements: Vec<Value> = some?.into_iter().cycle().take(length).collect();
        if self.random.one_in(2) {
            self.arrange(&mut elements, of);
        }
        Some(Value::sequence(elements))
    }

    /// Gives the elements a structure that preconditions often ask for.
    fn arrange(&mut self, elements: &mut [Value], of: Ty) {
        let can_count = of.as_int().is_some_and(|int| int.contains(&elements.len().into()));
        match self.random.below(9) {
            0 | 1 if can_count => {
                elements.iter_mut().enumerate().for_each(|(at, element)| *element = Value::int(at));
                for _ in 0..self.random.below(elements.len()) {
                    elements
                        .swap(self.random.below(elements.len()), self.random.below(elements.len()));
                }
            }
            2 | 3 => {
                elements.sort_by_cached_key(sort_key);
                elements.reverse();
            }
            4 | 5 => {
                let misplaced = *self.random.pick(&[Ordering::Less, Ordering::Greater]);
                make_heap(elements, misplaced)
            }
            _ => elements.sort_by_cached_key(sort_key),
        }
    }

    fn number(&mut self, int: IntTy) -> BigInt {
        let nudge = BigInt::from(*self.random.pick(&[0, 0, 1, -1]));
        let is_wild = self.random.below(10) < self.wildness;
        let number = match self.random.below(8) {
            0 if !self.chosen.is_empty() => self.random.pick(&self.chosen) + nudge,
            _ if !is_wild => {
                let small = BigInt::from(self.random.below(self.scale + 2));
                if int.signed && self.random.one_in(4) { -small } else { small }
            }
            1 | 2 if !self.literals.is_empty() => self.random.pick(&self.literals) + nudge,
            3 => int.max() - self.random.below(3),
            4 => int.min() + self.random.below(3),
            5 => (BigInt::from(1) << self.random.below(int.bits.into())) + nudge,
            _ => {
                let bits = u128::from(self.random.bits()) << 64 | u128::from(self.random.bits());
                let width = if self.random.one_in(2) {
                    self.random.below(int.bits.into()) + 1
                } else {
                    int.bits.into()
                };
                BigInt::from(bits >> (128 - width))
            }
        };
        let number = int.wrap(&if is_wild && int.signed && self.random.one_in(6) {
            -number
        } else {
            number
        });
        self.chosen.push(number.clone());
        number
    }

    /// The same input with a change or a few.
    pub fn mutate(&mut self, shape: &Shape, input: &Input, tried: usize) -> Option<Input> {
        self.start(tried);
        let mut input = input.clone();
        loop {
            let sites = shape.sites(&input);
            let site = sites.get(self.random.below(sites.len()))?;
            let number = |site: &Site| match site.get(&input) {
                Value::Int(number) => Some(number.clone()),
                Value::Sequence(sequence) => Some(sequence.elements.len().into()),
                _ => None,
            };
            self.chosen = sites.iter().filter_map(number).collect();
            let is_in_text = |whole: &Site| {
                *whole.ty.kind() == TyKind::Str && site.path.starts_with(&whole.path)
            };
            let site = sites.iter().find(|whole| is_in_text(whole)).unwrap_or(site);
            let new = self.changed(site.get(&input), site.ty, shape, &input.0)?;
            input = shape.replace(&input, site, new)?;
            if self.random.one_in(2) {
                return Some(input);
            }
        }
    }

    fn changed(
        &mut self,
        value: &Value,
        ty: Ty,
        shape: &Shape,
        constants: &[Value],
    ) -> Option<Value> {
        if let (Value::Int(number), Some(int)) = (value, ty.as_int()) {
            let new = match self.random.below(8) {
                0 => number + 1,
                1 => number - 1,
                2 => number ^ (BigInt::from(1) << self.random.below(int.bits.into())),
                3 => self.random.pick(&self.chosen) + self.random.below(3) - 1,
                4 => [number * 2, number / 2, -number][self.random.below(3)].clone(),
                _ => self.number(int),
            };
            return Some(Value::Int(int.wrap(&new)));
        }
        let Some(of) = ty.element().filter(|_| *ty.kind() != TyKind::Str) else {
            return self.value(ty, shape, constants, 0);
        };
        if let Value::Runs(runs) = value {
            let mut runs = Runs::clone(runs);
            runs.fill(self.stretch(runs.length()), self.value(of, shape, constants, 1)?);
            return Some(runs.into());
        }
        let mut elements = value.parts().to_vec();
        let (at, other) = (self.random.below(elements.len()), self.random.below(elements.len()));
        match self.random.below(7) {
            0 if !elements.is_empty() => drop(elements.remove(at)),
            1 if !elements.is_empty() => elements.swap(at, other),
            2 if !elements.is_empty() => elements.insert(at, elements[at].clone()),
            3 => self.arrange(&mut elements, of),
            4 => return self.value(ty, shape, constants, 0),
            _ => elements.push(self.value(of, shape, constants, 1)?),
        }
        Some(Value::sequence(elements))
    }
}

/// Lifts each element until it no longer compares with its parent as `misplaced`.
fn make_heap(elements: &mut [Value], misplaced: Ordering) {
    for mut at in 1..elements.len() {
        while at > 0 && sort_key(&elements[at]).cmp(&sort_key(&elements[(at - 1) / 2])) == misplaced
        {
            elements.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
    }
}

/// Orders values as a derived `Ord` does.
fn sort_key(value: &Value) -> Vec<BigInt> {
    work::tick(8);
    let head = match value {
        Value::Int(number) => number.clone(),
        Value::Bool(value) => u8::from(*value).into(),
        Value::Data(variant, _) => (*variant).into(),
        _ => BigInt::ZERO,
    };
    std::iter::once(head).chain(value.parts().iter().flat_map(sort_key)).collect()
}
