//! Random structures of the logic: a state, and a meaning for all that is left open.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;
use rustydl_logic::{Entry, Op, Side, Term, Ty, TyKind, Var};
use rustydl_refute::{Interpretation, Machine, Options, Place, Random, Sequence, Step, Value};

use crate::terms::WORLD;

const STEPS: u64 = 100_000;
/// The kernel's name for what a reference that does not exist points to.
const NOWHERE: &str = "<nowhere>";

#[derive(Clone, Debug)]
pub struct Model {
    seed: u64,
    /// Constants whose values are not left to chance.
    pub constants: Vec<(Term, Value)>,
}

impl Model {
    pub fn new(seed: u64) -> Model {
        Model { seed, constants: Vec::new() }
    }

    pub fn with(&self, constant: Term, value: Value) -> Model {
        let mut model = self.clone();
        model.constants.push((constant, value));
        model
    }

    pub fn machine<'a>(&self, interpretation: &'a dyn Interpretation) -> Machine<'a> {
        let mut machine = Machine::new(STEPS, Options::default()).interpreting(interpretation);
        for (constant, value) in &self.constants {
            machine.define(*constant, value.clone());
        }
        machine
    }

    pub fn eval(&self, term: Term) -> Value {
        self.machine(self).eval(term)
    }

    pub fn holds(&self, formula: Term) -> Option<bool> {
        self.eval(formula).as_bool()
    }

    /// Whether the sequent of these formulas is false.
    pub fn refutes(&self, entries: impl IntoIterator<Item = Entry>) -> Option<bool> {
        let signed = entries.into_iter().map(|entry| match entry.side {
            Side::Antecedent => entry.formula,
            Side::Succedent => entry.formula.negated(),
        });
        let mut signed: Vec<Term> = signed.collect();
        signed.sort_by_key(|formula| formula.size());
        self.holds(Term::all(signed))
    }

    fn random(&self, about: impl std::hash::Hash) -> Random {
        Random::new(FxBuildHasher.hash_one((self.seed, about)))
    }

    /// Its parts are `Uninit` as well, which the kernel assumes of references.
    fn uninit(&self, sort: Ty, depth: u32) -> Value {
        let mut random = self.random(sort);
        match sort.kind() {
            TyKind::Shared(of) => self.uninit(*of, depth),
            TyKind::Mut(of) => {
                let root = Var::new(NOWHERE, 0, *of);
                Value::Mut(Arc::new(Place { frame: 0, root, path: Vec::new() }))
            }
            TyKind::Seq(_) => Value::sequence(Vec::new()),
            _ if depth > 6 => Value::Unknown,
            TyKind::Tuple(_) | TyKind::Adt(_) => {
                let variant = random.below(sort.variant_count().unwrap_or(0) as usize) as u32;
                let fields = sort.fields(variant).unwrap_or(&[]).iter();
                Value::data(variant, fields.map(|of| self.uninit(of.sort(), depth + 1)).collect())
            }
            _ => any_value(sort, &mut random, 0),
        }
    }
}

impl Interpretation for Model {
    fn value(&self, op: Op, args: &[Value], sort: Ty) -> Value {
        match op {
            Op::Uninit(_) => self.uninit(sort, 0),
            _ => {
                let args: Vec<_> = args.iter().map(in_bounds).collect();
                any_value(sort, &mut self.random((op, args)), 0)
            }
        }
    }
}

/// Equal sequences may differ in what they store out of bounds, and a function must not see that.
fn in_bounds(value: &Value) -> Value {
    let parts = || value.parts().iter().map(in_bounds).collect();
    match value {
        Value::Data(variant, _) => Value::data(*variant, parts()),
        Value::Sequence(_) => Value::sequence(parts()),
        _ => value.clone(),
    }
}

pub fn small_number(random: &mut Random) -> i64 {
    match random.below(12) {
        0 => random.below(80) as i64 - 40,
        1 => *random.pick(&[-129, -128, 127, 128, 255, 256]),
        2..5 => random.below(12) as i64 - 4,
        _ => random.below(4) as i64 - i64::from(random.one_in(4)),
    }
}

fn any_value(sort: Ty, random: &mut Random, depth: u32) -> Value {
    let part = |of: Ty, random: &mut Random| any_value(of.sort(), random, depth + 1);
    match sort.kind() {
        TyKind::Bool => Value::Bool(random.one_in(2)),
        TyKind::Integer | TyKind::Opaque(_) => Value::int(small_number(random)),
        _ if depth > 6 => Value::Unknown,
        TyKind::Shared(of) => part(*of, random),
        TyKind::Mut(of) => {
            let places = WORLD.variables.iter().flat_map(|&root| places(root, *of));
            let places: Vec<Place> = places.collect();
            places
                .get(random.below(places.len()))
                .cloned()
                .map(Arc::new)
                .map_or(Value::Unknown, Value::Mut)
        }
        TyKind::Seq(of) => {
            let elements = (0..random.below(4)).map(|_| part(*of, random)).collect();
            let mut sequence = Sequence { elements, ..Sequence::default() };
            if random.one_in(4) {
                sequence.set(&(random.below(6) as i64 - 1).into(), part(*of, random));
            }
            Value::Sequence(Arc::new(sequence))
        }
        _ => {
            let variant = random.below(sort.variant_count().unwrap_or(0) as usize) as u32;
            let fields = sort.fields(variant).unwrap_or(&[]).iter();
            Value::data(variant, fields.map(|&of| part(of, random)).collect())
        }
    }
}

/// The variable and its direct parts, where they have the sort. The parts exist in any state.
fn places(root: Var, sort: Ty) -> Vec<Place> {
    let mut paths = Vec::from_iter((root.ty.sort() == sort).then(Vec::new));
    if root.ty.element().is_some_and(|of| of.sort() == sort) {
        paths.extend((0..2).map(|index| vec![Step::Element(index.into())]));
    }
    if let TyKind::Tuple(fields) = root.ty.kind() {
        let fitting = (0..).zip(fields).filter(|(_, of)| of.sort() == sort);
        paths.extend(
            fitting.map(|(index, _)| vec![Step::Field(rustydl_logic::Field { variant: 0, index })]),
        );
    }
    paths.into_iter().map(|path| Place { frame: 0, root, path }).collect()
}
