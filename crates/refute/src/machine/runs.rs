//! Operators on sequences in run-length encoding. What they cannot do is done on the plain form.

use std::sync::Arc;

use num_traits::ToPrimitive;
use rustydl_logic::{Op, Ty};

use super::Machine;
use crate::runs::{LONG, Runs};
use crate::value::{Step, Value, all};

/// With more runs than this, a plain sequence is quicker to write to.
const MAX_RUNS: usize = 64;

impl Machine<'_> {
    /// The same value as a plain sequence, or an unknown one if that costs too much.
    pub(super) fn decoded(&mut self, value: Value) -> Value {
        let Value::Runs(runs) = &value else { return value };
        match self.afford(&runs.length().into()) {
            Some(_) => Value::sequence(runs.elements().cloned().collect()),
            None => Value::Unknown,
        }
    }

    pub(super) fn part_of_runs(&mut self, runs: &Runs, step: &Step) -> Option<Value> {
        match step {
            Step::Element(index) => runs.get(index.to_usize()?).cloned(),
            Step::Range(from, to) => {
                let range = from.to_usize()?..to.to_usize().filter(|&to| to <= runs.length())?;
                if range.is_empty() {
                    return Some(Value::sequence(Vec::new()));
                }
                let (is_long, part) = (range.len() > LONG, runs.slice(range));
                self.spend(part.values.len() / 4);
                Some(if is_long { part.into() } else { self.decoded(part.into()) })
            }
            Step::Field(_) => None,
        }
    }

    pub(super) fn write_to_runs(
        &mut self,
        mut runs: Arc<Runs>,
        ty: Ty,
        step: &Step,
        new: Value,
    ) -> Value {
        let position = match step {
            Step::Element(index) => index.to_usize().filter(|&at| at < runs.length()),
            _ => None,
        };
        let is_worn = runs.values.len() > MAX_RUNS && runs.length() as u64 <= self.steps;
        let Some(at) = position.filter(|_| !is_worn) else {
            let plain = self.decoded(Value::Runs(runs));
            return self.replaced(plain, ty, std::slice::from_ref(step), new);
        };
        self.spend(runs.values.len() / 8);
        Arc::make_mut(&mut runs).fill(at..at + 1, new);
        Value::Runs(runs)
    }

    pub(super) fn on_runs(&mut self, op: Op, ty: Ty, args: &[Value]) -> Option<Value> {
        let [whole @ Value::Runs(runs), rest @ ..] = args else { return None };
        match (op, rest) {
            (Op::Len, _) => Some(Value::int(runs.length())),
            (Op::Canonical, _) => Some(Value::Bool(true)),
            (Op::Get, [Value::Int(index)]) => {
                Some(self.part(whole, ty, &Step::Element(index.clone())))
            }
            (Op::Get, _) => Some(Value::Unknown),
            (Op::Subsequence, [Value::Int(from), Value::Int(to)]) => {
                self.part_of_runs(runs, &Step::Range(from.clone(), to.clone()))
            }
            (Op::Set, [Value::Int(index), new]) => Some(self.write_to_runs(
                runs.clone(),
                ty,
                &Step::Element(index.clone()),
                new.clone(),
            )),
            _ => None,
        }
    }

    /// Wherever two runs overlap, one of them starts.
    pub(super) fn equal_runs(&mut self, left: &Runs, right: &Runs, of: Ty) -> Option<bool> {
        if left.length() != right.length() {
            return Some(false);
        }
        let starts = left.iter().chain(right.iter()).map(|(range, _)| range.start);
        all(starts.map(|at| self.equal(left.get(at)?, right.get(at)?, of)))
    }
}
