//! Bit operations by arithmetic: bounds, identities, and masks as quotients and remainders.

use rustydl_logic::{BigInt, Op, Term};

use super::{Task, Tasks};
use crate::egraph::Node;
use crate::int::Int;
use crate::model::Model;
use crate::quantifier::STEP;
use crate::search::Search;
use crate::search::agenda::Owner;

/// A mask with more runs of equal bits is left to bit-blasting.
const MAX_RUNS: u64 = 6;

pub fn is_bitwise(op: Op) -> bool {
    matches!(op, Op::BitAnd | Op::BitOr | Op::BitXor)
}

fn runs(mask: &BigInt) -> u64 {
    (0..mask.bits()).filter(|at| mask.bit(*at) != mask.bit(at + 1)).count() as u64
}

impl Search<'_> {
    pub(super) fn describe_bits(&mut self, node: Node) {
        let (op, operands) = self.term(node).view();
        let owner = Owner::Node(node);
        if !is_bitwise(op) || self.evaluate(node) {
            return;
        }
        match (op, operands[0].as_int(), operands[1].as_int()) {
            (Op::BitOr, ..) => self.axiom("bitorByAnd", operands, owner),
            (Op::BitXor, ..) => self.axiom("bitxorByAnd", operands, owner),
            (_, Some(_), _) => self.axiom("bitandCommutes", operands, owner),
            (_, _, Some(mask)) if runs(mask) == 0 => {
                self.axiom("bitandUnits", &operands[..1], owner)
            }
            (_, _, Some(mask)) if runs(mask) <= MAX_RUNS => {
                let length = (1..).find(|at| mask.bit(*at) != mask.bit(0)).unwrap_or(1);
                let [length, size, rest] =
                    [length.into(), BigInt::from(1) << length, mask >> length].map(Term::int);
                let name = if mask.bit(0) { "bitandLowOnes" } else { "bitandLowZeros" };
                self.axiom(name, &[operands[0], operands[1], length, size, rest], owner);
            }
            _ => self.axiom("bitandBounds", operands, owner),
        }
    }

    pub(super) fn bit_tasks(&mut self, model: &Model, tasks: &mut Tasks) {
        let mut wrong = Vec::new();
        for &node in model.entries(Op::BitAnd) {
            let Some([a, b]) = self.wrong_operands(node, model) else { continue };
            let operands = self.term(node).args();
            // The narrowest of the widths of Rust's types that has room for both operands.
            let digits = [a, b].map(|value| {
                if value.is_negative() { (value + &Int::ONE).bits() } else { value.bits() }
            });
            let widths = [1, 7, 8, 15, 16, 31, 32, 63, 64, 127, 128]
                .into_iter()
                .filter(|width| *width >= digits[0].max(digits[1]));
            let ranges = widths.map(|width| {
                let terms = vec![
                    operands[0],
                    operands[1],
                    Term::int(width),
                    Term::int(BigInt::from(1) << width),
                ];
                Task::Axiom(node, "bitandRange", terms)
            });
            tasks.extend(ranges.take(1).map(|task| (0, task)));
            tasks.push((0, Task::Axiom(node, "bitandSame", operands.to_vec())));
            if self.known_node(Term::new(Op::BitAnd, &[operands[1], operands[0]])).is_some() {
                tasks.push((0, Task::Axiom(node, "bitandCommutes", operands.to_vec())));
            }
            // An operand whose value is forced is a mask.
            for (at, value) in [a, b].into_iter().enumerate() {
                let unknown = self
                    .unknown_of(self.egraph.arguments(node)[at])
                    .filter(|_| operands[at].op() != Op::Pow);
                let is_forced =
                    unknown.is_some_and(|unknown| self.arith.simplex.fixed(unknown).is_some());
                if is_forced && operands[1 - at].as_int().is_none() {
                    let masked =
                        Term::new(Op::BitAnd, &[operands[1 - at], Term::int(value.to_big())]);
                    tasks
                        .push((STEP / 2 + self.theories.enumerated, Task::Accompany(node, masked)));
                }
            }
            wrong.push(node);
        }
        if !wrong.is_empty() {
            self.blasting_tasks(&wrong, tasks);
        }
    }
}
