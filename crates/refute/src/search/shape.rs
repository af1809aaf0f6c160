//! The shape of a function's inputs: their parts, and the lengths that arrays must have.

use num_traits::ToPrimitive;
use rustydl_logic::{Function, Term, Ty, TyKind, work};

use crate::input::{Input, part_types, slots, unreferenced};
use crate::machine::{Machine, Options};
use crate::runs::{LONG, Runs};
use crate::value::Value;

/// No input has more values than this.
pub(super) const MAX_VALUES: usize = 70_000;
const MAX_NESTING: u32 = 12;

/// A part of an input: the positions that lead to it, and its type behind any references.
#[derive(Clone)]
pub(super) struct Site {
    pub path: Vec<usize>,
    pub ty: Ty,
}

pub(super) struct Shape {
    pub slots: Vec<Term>,
    pub constants: usize,
    /// Whether large arrays are given as runs.
    encodes_runs: bool,
}

impl Site {
    pub fn get<'a>(&self, input: &'a Input) -> &'a Value {
        self.path[1..].iter().fold(&input.0[self.path[0]], |value, &at| &value.parts()[at])
    }

    pub fn set(&self, input: &mut Input, new: Value) {
        let whole = Some(&mut input.0[self.path[0]]);
        let part = self.path[1..].iter().fold(whole, |value, &at| value?.parts_mut()?.get_mut(at));
        if let Some(part) = part {
            *part = new;
        }
    }
}

impl Shape {
    pub fn of(function: Function) -> Shape {
        Shape { slots: slots(function), constants: function.constants.len(), encodes_runs: false }
    }

    pub fn with_runs(self) -> Shape {
        Shape { encodes_runs: true, ..self }
    }

    /// The length of an array that is given as runs.
    pub fn encoded_length(&self, array: Ty) -> Option<usize> {
        let TyKind::Array(of, length) = array.kind() else { return None };
        let is_large = self.encodes_runs && least_size(array, 0) > LONG && !of.holds_mut();
        length.as_int()?.to_usize().filter(|_| is_large)
    }

    /// Outer parts come first. Of a long sequence, only the ends are listed.
    pub fn sites(&self, input: &Input) -> Vec<Site> {
        const END: usize = 16;
        let site = |path, ty| Site { path, ty: unreferenced(ty) };
        let mut sites: Vec<Site> =
            self.slots.iter().enumerate().map(|(at, slot)| site(vec![at], slot.ty())).collect();
        let mut next = 0;
        while let Some(whole) = sites.get(next).cloned() {
            let types = part_types(whole.get(input), whole.ty);
            let parts =
                types.iter().enumerate().filter(|(at, _)| *at < END || at + END >= types.len());
            sites.extend(parts.map(|(at, &ty)| site([&whole.path[..], &[at]].concat(), ty)));
            work::tick(16);
            next += 1;
        }
        sites
    }

    /// Puts a value at a site. If that is an array, its const generic follows its length.
    pub fn replace(&self, input: &Input, site: &Site, new: Value) -> Option<Input> {
        let mut changed = input.clone();
        if let TyKind::Array(_, length) = site.ty.kind()
            && let Some(at) = self.slots.iter().position(|slot| slot == length)
        {
            changed.0[at] = Value::int(new.parts().len());
        }
        site.set(&mut changed, new);
        self.conform(changed)
    }

    pub fn array_length(&self, length: Term, constants: &[Value]) -> Option<usize> {
        let mut machine = Machine::new(1000, Options::default());
        for (&constant, value) in self.slots[..self.constants].iter().zip(constants) {
            machine.define(constant, value.clone());
        }
        machine.eval(length).as_int()?.to_usize().filter(|&length| length <= MAX_VALUES)
    }

    /// Cuts or fills each array to the length of its type, unless the input gets too large.
    pub fn conform(&self, mut input: Input) -> Option<Input> {
        let (constants, values) = input.0.split_at_mut(self.constants);
        let mut room = MAX_VALUES;
        for (value, slot) in values.iter_mut().zip(&self.slots[self.constants..]) {
            self.fit(value, slot.ty(), constants, &mut room)?;
        }
        Some(input)
    }

    fn fit(&self, value: &mut Value, ty: Ty, constants: &[Value], room: &mut usize) -> Option<()> {
        if let Some(length) = self.encoded_length(unreferenced(ty)) {
            if value.length() != Some(length) {
                *value = Runs::uniform(length, simplest(unreferenced(ty).element()?)?).into();
            }
        } else if let TyKind::Array(of, length) = unreferenced(ty).kind() {
            let length = self.array_length(*length, constants)?;
            if value.length() != Some(length) {
                let filler = if length == 0 { Value::Unknown } else { simplest(*of)? };
                value.parts_mut()?.resize(length, filler);
            }
        }
        *room = room.checked_sub(value.parts().len())?;
        for (at, ty) in part_types(value, ty).into_iter().enumerate() {
            if matches!(value.parts()[at], Value::Data(..) | Value::Sequence(_) | Value::Runs(_)) {
                self.fit(&mut value.parts_mut()?[at], ty, constants, room)?;
            }
        }
        Some(())
    }
}

/// About how many values each value of the type is made of.
fn least_size(ty: Ty, depth: u32) -> usize {
    const MAX_DEPTH: u32 = 6;
    work::tick(2);
    match (ty.kind(), ty.fields(0)) {
        _ if depth > MAX_DEPTH => 1,
        (TyKind::Array(of, length), _) => {
            let length = length.as_int().and_then(ToPrimitive::to_usize).unwrap_or(1);
            length.saturating_mul(least_size(*of, depth + 1))
        }
        (_, Some(fields)) => {
            fields.iter().map(|&of| least_size(of, depth + 1)).fold(1, usize::saturating_add)
        }
        _ => 1,
    }
}

/// The least value of a type, if it has one. Arrays are left for [`Shape::conform`] to fill.
pub(super) fn simplest(ty: Ty) -> Option<Value> {
    simplest_outside(ty, &mut Vec::new())
}

fn simplest_outside(ty: Ty, enclosing: &mut Vec<Ty>) -> Option<Value> {
    let ty = unreferenced(ty);
    work::tick(12);
    match ty.kind() {
        TyKind::Bool => Some(Value::Bool(false)),
        TyKind::Int(_) | TyKind::Integer | TyKind::Opaque(_) => Some(Value::int(0)),
        TyKind::Char => Some(Value::int(b'a')),
        _ if ty.element().is_some() => Some(Value::sequence(Vec::new())),
        _ if enclosing.contains(&ty) || enclosing.len() > MAX_NESTING as usize => None,
        _ => {
            enclosing.push(ty);
            let built = (0..ty.variant_count().unwrap_or(0)).find_map(|variant| {
                let fields = ty.fields(variant)?.iter().map(|&of| simplest_outside(of, enclosing));
                Some(Value::data(variant, fields.collect::<Option<_>>()?))
            });
            enclosing.pop();
            built
        }
    }
}
