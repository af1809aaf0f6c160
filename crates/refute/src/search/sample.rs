//! Inputs that meet a precondition, for runs of compiled code. The body has no say in them, except
//! by its literals.

use num_bigint::BigInt;
use rustc_hash::FxHashSet;
use rustydl_logic::{Function, IntTy, Term, Ty, TyKind};

use super::enumerate::Enumeration;
use super::generate::Generator;
use super::model::{Model, input_from};
use super::shape::{Shape, Site, simplest};
use crate::input::{Input, part_types, unreferenced};
use crate::library::{Form, has_form, modelled};
use crate::machine::{Machine, Options};
use crate::observed::Trial;
use crate::value::Value;

const STEPS_PER_PRECONDITION: u64 = 30_000;
/// What making an input costs, in the machine's steps.
const STEPS_PER_INPUT: u64 = 100;
const STEPS_PER_VALUE: u64 = 4;
/// For each input that is wanted.
const STEPS_ALLOWED: u64 = 1000;
/// Each choice of const generics is compiled by itself.
const MAX_INSTANCES: usize = 4;
/// A const generic that may be the length of an array stays below this.
const MAX_CONSTANT: u32 = 5000;

pub struct Sampler {
    function: Function,
    shape: Shape,
    generator: Generator,
    wanted: usize,
    tried: FxHashSet<Input>,
    admitted: Vec<Input>,
    /// The values of the const generics in those.
    instances: Vec<Vec<Value>>,
    /// The excluded input that has the fewest false conjuncts.
    nearest: Option<(usize, Input)>,
    spent: u64,
}

impl Sampler {
    pub fn new(function: Function, wanted: usize) -> Sampler {
        Sampler {
            function,
            shape: Shape::of(function),
            generator: Generator::new(function),
            wanted,
            tried: FxHashSet::default(),
            admitted: Vec::new(),
            instances: Vec::new(),
            nearest: None,
            spent: 0,
        }
    }

    /// Adds a solver's model of the precondition.
    pub fn suggest(&mut self, model: Model) {
        // The last instances are kept for sizes that the solver would not choose.
        let room = MAX_INSTANCES / 2;
        for longest in [8, 300] {
            let input = input_from(model, &[], &self.shape, longest);
            if input.is_some_and(|input| self.offer_within(input, room)) {
                break;
            }
        }
    }

    /// Whether random inputs seldom meet the precondition.
    pub fn is_starved(&mut self) -> bool {
        const TRIES: usize = 16;
        // Random const generics would take the place of better ones.
        if self.shape.constants > 0 {
            return false;
        }
        let before = self.admitted.len();
        for tried in 0..TRIES {
            let input = self.generator.fresh(&self.shape, 8 * tried);
            self.offer(input);
        }
        self.admitted.len() == before
    }

    /// The suggested inputs, boundaries and `literals`, and then random inputs, each [`hidden`].
    pub fn inputs(mut self, literals: &[BigInt]) -> Vec<Input> {
        let least: Option<Vec<_>> = self.shape.slots.iter().map(|it| simplest(it.ty())).collect();
        for size in [3, 0, 1] {
            let sized = least.clone().map(|mut values| {
                let constants = values[..self.shape.constants].iter_mut().zip(&self.shape.slots);
                constants
                    .filter(|it| it.1.ty().as_int().is_some())
                    .for_each(|it| *it.0 = Value::int(size));
                Input(values)
            });
            self.offer(sized.and_then(|input| self.shape.conform(input)));
        }
        self.draw(self.wanted / 8);
        if let Some(all) = Enumeration::of(&self.shape).filter(|_| self.shape.constants == 0) {
            let all: Vec<Input> = all.take(self.wanted + 1).collect();
            if all.len() <= self.wanted {
                all.into_iter().for_each(|input| self.offer(Some(input)));
                return self.finish();
            }
        }
        self.boundaries(literals);
        self.draw(self.wanted);
        self.finish()
    }

    fn finish(self) -> Vec<Input> {
        let mut seen = FxHashSet::default();
        let inputs = self.admitted.iter().map(|input| hidden(self.function, input));
        inputs.filter(|input| seen.insert(input.clone())).collect()
    }

    fn is_done(&self, count: usize) -> bool {
        self.admitted.len() >= count || self.spent >= count as u64 * STEPS_ALLOWED
    }

    fn draw(&mut self, count: usize) {
        while !self.is_done(count) {
            let (tried, random) = (self.tried.len(), &mut self.generator.random);
            let parent = match (random.below(8), &self.nearest) {
                (0..3, _) if !self.admitted.is_empty() => Some(random.pick(&self.admitted)),
                (0..4, Some((_, nearest))) => Some(nearest),
                _ => None,
            };
            let input = match parent {
                Some(parent) => self.generator.mutate(&self.shape, parent, tried),
                None => self.generator.fresh(&self.shape, tried),
            };
            self.offer(input);
        }
    }

    /// In the admitted input that has the most parts, sets all numbers to one boundary, and then
    /// each by itself.
    fn boundaries(&mut self, literals: &[BigInt]) {
        let numbers = |input: &Input| -> Vec<(Site, IntTy)> {
            let sites = self.shape.sites(input).into_iter();
            let sites = sites.filter(|site| site.path[0] >= self.shape.constants);
            sites.filter_map(|site| site.ty.as_int().map(|int| (site, int))).take(12).collect()
        };
        let bases = self.admitted.iter().rev().chain(self.nearest.iter().map(|it| &it.1));
        let Some(base) = bases.max_by_key(|input| numbers(input).len()).cloned() else { return };
        let sites = numbers(&base);
        let near_literals =
            [0, 1, -1].into_iter().flat_map(|by| literals.iter().map(move |it| it + by));
        let near_literals: Vec<BigInt> = near_literals.collect();
        let boundary = |int: IntTy, at: usize| {
            let ends = [
                int.max(),
                int.min(),
                0.into(),
                1.into(),
                int.max() - 1,
                int.min() + 1,
                (-1).into(),
                int.max() / 2 + 1,
            ];
            ends.iter().chain(&near_literals).nth(at).map(|number| int.wrap(number))
        };
        let changed = |sites: &[(Site, IntTy)], choice: &dyn Fn(usize) -> usize| {
            let mut input = base.clone();
            for (position, (site, int)) in sites.iter().enumerate() {
                site.set(&mut input, Value::Int(boundary(*int, choice(position))?));
            }
            Some(input)
        };
        for at in 0..8 + near_literals.len() {
            if self.is_done(self.wanted * 2 / 3) {
                return;
            }
            self.offer(changed(&sites, &|_| at));
            sites.chunks(1).for_each(|site| self.offer(changed(site, &|_| at)));
            for other in (0..7).filter(|_| at < 7 && sites.len() > 1) {
                self.offer(changed(&sites[..2], &|position| [at, other][position]));
            }
        }
    }

    fn offer(&mut self, input: Option<Input>) {
        self.spent += STEPS_PER_INPUT;
        match input {
            Some(input) => _ = self.offer_within(input, MAX_INSTANCES),
            // Much may have been made before its arrays proved too large.
            None if self.shape.constants > 0 => self.spent += 100 * STEPS_PER_INPUT,
            None => {}
        }
    }

    /// Once there are so many `instances`, the input is moved to one of them.
    fn offer_within(&mut self, mut input: Input, instances: usize) -> bool {
        let constants = self.shape.constants;
        self.spent += STEPS_PER_VALUE * size(&input);
        let is_huge = |(value, slot): (&Value, &Term)| {
            slot.ty().as_int().is_some_and(|int| int.pointer_sized)
                && value.as_int().is_some_and(|number| *number > MAX_CONSTANT.into())
        };
        if input.0[..constants].iter().zip(&self.shape.slots).any(is_huge) {
            return false;
        }
        let is_new = |input: &Input| !self.instances.iter().any(|it| input.0.starts_with(it));
        if self.instances.len() >= instances && is_new(&input) {
            let instance: &Vec<Value> = self.generator.random.pick(&self.instances);
            input.0[..constants].clone_from_slice(instance);
            let Some(conformed) = self.shape.conform(input) else { return false };
            input = conformed;
            self.spent += STEPS_PER_VALUE * size(&input);
        }
        let seen = hidden(self.function, &input);
        let is_internal =
            |(value, slot): (&Value, &Term)| has_form(value, slot.ty(), &Form::Internal);
        if seen.0.iter().zip(&self.shape.slots).any(is_internal)
            || !self.tried.insert(input.clone())
        {
            return false;
        }
        let mut machine = Machine::new(STEPS_PER_PRECONDITION, Options::default());
        machine.runs_trusted_code = true;
        let excluded_by = Trial::begin(&mut machine, self.function, &seen).err();
        self.spent += STEPS_PER_PRECONDITION - machine.steps_left();
        match excluded_by {
            None => {
                if is_new(&input) {
                    self.instances.push(input.0[..constants].to_vec());
                }
                self.admitted.push(input);
            }
            Some(count) if self.nearest.as_ref().is_none_or(|it| count <= it.0) => {
                self.nearest = Some((count, input));
            }
            Some(_) => {}
        }
        excluded_by.is_none()
    }
}

fn size(input: &Input) -> u64 {
    input.0.iter().map(|value| value.size() as u64).sum()
}

/// The input without the values that only compiled code can choose, since the logic does not know
/// what is inside their types.
pub fn hidden(function: Function, input: &Input) -> Input {
    fn hide(value: &Value, ty: Ty) -> Value {
        let is_opaque = |ty: Ty| {
            match ty.kind() {
            TyKind::Opaque(_) => true,
            TyKind::Adt(adt) => modelled(*adt).is_some_and(|name| {
                let first = adt.variants()[0].field_types.first();
                name == "fmt::Formatter"
                    || first.is_some_and(|it| matches!(it.kind(), TyKind::Opaque(name) if name.as_str().ends_with("Opaque")))
            }),
            _ => false,
        }
        };
        if is_opaque(unreferenced(ty)) {
            return Value::Unknown;
        }
        let mut whole = value.clone();
        if unreferenced(ty).element().is_none_or(|of| of.as_int().is_none()) {
            for (part, of) in whole.parts_mut().into_iter().flatten().zip(part_types(value, ty)) {
                *part = hide(part, of);
            }
        }
        whole
    }
    let slots = Shape::of(function).slots;
    Input(input.0.iter().zip(slots).map(|(value, slot)| hide(value, slot.ty())).collect())
}

/// The input of a generic function as one of its `instance`, if a number fits wherever a value of
/// a type parameter stands.
pub fn at_instance(instance: Function, input: &Input) -> Option<Input> {
    fn fit(value: &Value, ty: Ty) -> Option<Value> {
        let ty = unreferenced(ty);
        match (value, ty.kind()) {
            (Value::Int(number), TyKind::Int(int)) => int.contains(number).then(|| value.clone()),
            (Value::Int(_), TyKind::Char | TyKind::Opaque(_)) | (Value::Bool(_), _) => {
                Some(value.clone())
            }
            (Value::Int(_) | Value::Unknown, _) => simplest(ty),
            _ => {
                let mut whole = value.clone();
                for (part, of) in whole.parts_mut()?.iter_mut().zip(part_types(value, ty)) {
                    *part = fit(part, of)?;
                }
                Some(whole)
            }
        }
    }
    let shape = Shape::of(instance).with_runs();
    let values = input.0.iter().zip(&shape.slots).map(|(value, slot)| fit(value, slot.ty()));
    (input.0.len() == shape.slots.len()).then_some(())?;
    shape.conform(Input(values.collect::<Option<_>>()?))
}
