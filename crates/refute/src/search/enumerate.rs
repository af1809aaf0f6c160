//! Every input of a function that has few.

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustydl_logic::{Ty, TyKind, work};

use super::shape::Shape;
use crate::input::{Input, unreferenced};
use crate::value::Value;

const MAX_INPUTS: u64 = 1 << 17;

/// Goes through the inputs in a scattered order, so that a search cut short has seen some of all.
pub(super) struct Enumeration {
    types: Vec<Ty>,
    count: u64,
    done: u64,
}

impl Enumeration {
    pub fn of(shape: &Shape) -> Option<Enumeration> {
        let types: Vec<Ty> = shape.slots.iter().map(|slot| slot.ty()).collect();
        Some(Enumeration { count: combinations(&types, 0)?, types, done: 0 })
    }
}

impl Iterator for Enumeration {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        // A prime above every count, so its multiples meet each remainder once.
        const STRIDE: u64 = 2_654_435_761;
        (self.done < self.count).then_some(())?;
        let index = self.done * STRIDE % self.count;
        self.done += 1;
        nth_of_each(&self.types, index).map(Input)
    }
}

fn combinations(types: &[Ty], depth: u32) -> Option<u64> {
    types.iter().try_fold(1, |product: u64, &ty| {
        Some(product * count(ty, depth)?).filter(|&product| product <= MAX_INPUTS)
    })
}

fn count(ty: Ty, depth: u32) -> Option<u64> {
    const MAX_DEPTH: u32 = 6;
    let ty = unreferenced(ty);
    work::tick(2);
    match ty.kind() {
        _ if depth > MAX_DEPTH => None,
        TyKind::Bool => Some(2),
        TyKind::Int(int) if int.bits <= 16 => Some(1 << int.bits),
        TyKind::Array(..) => combinations(&array_parts(ty)?, depth + 1),
        _ => (0..ty.variant_count()?).map(|at| combinations(ty.fields(at)?, depth + 1)).sum(),
    }
}

fn array_parts(ty: Ty) -> Option<Vec<Ty>> {
    let TyKind::Array(of, length) = ty.kind() else { return None };
    Some(vec![*of; length.as_int()?.to_u8()?.into()])
}

fn nth_of_each(types: &[Ty], mut index: u64) -> Option<Vec<Value>> {
    let digit = |&ty: &Ty| {
        let base = count(ty, 0)?;
        let value = nth(ty, index.checked_rem(base)?);
        index /= base;
        value
    };
    types.iter().map(digit).collect()
}

fn nth(ty: Ty, mut index: u64) -> Option<Value> {
    let ty = unreferenced(ty);
    match ty.kind() {
        TyKind::Bool => Some(Value::Bool(index == 1)),
        TyKind::Int(int) => Some(Value::Int(int.wrap(&BigInt::from(index)))),
        TyKind::Array(..) => nth_of_each(&array_parts(ty)?, index).map(Value::sequence),
        _ => (0..ty.variant_count()?).find_map(|variant| {
            let fields = ty.fields(variant)?;
            match index.checked_sub(combinations(fields, 0)?) {
                Some(rest) => {
                    index = rest;
                    None
                }
                None => Some(Value::data(variant, nth_of_each(fields, index)?)),
            }
        }),
    }
}
