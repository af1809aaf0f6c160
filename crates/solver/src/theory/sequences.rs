//! Sequences: reads go down through the operators that build them, and, when that is not enough, up.

use rustydl_kernel::Inference;
use rustydl_logic::{Op, Term};

use super::{Task, Tasks};
use crate::egraph::Node;
use crate::int::Int;
use crate::model::{Model, Value};
use crate::quantifier::STEP;
use crate::search::Search;
use crate::search::agenda::Owner;

pub(super) const LONG_TABLE: usize = 64;

pub(super) fn literal_length(sequence: Term) -> usize {
    if let Op::Text(text) = sequence.op() { text.len() } else { sequence.args().len() }
}

pub fn is_built(op: Op) -> bool {
    matches!(op, Op::Sequence(_) | Op::Text(_)) || axioms(op).is_some()
}

/// The axioms for the length and for an element. They take the operands, and then the index.
pub fn axioms(op: Op) -> Option<(&'static str, &'static str)> {
    Some(match op {
        Op::Set => ("lenOfSet", "getOfSet"),
        Op::Push => ("lenOfPush", "getOfPush"),
        Op::Repeat => ("lenOfRepeat", "getOfRepeat"),
        Op::Subsequence => ("lenOfSubsequence", "getOfSubsequence"),
        Op::Splice => ("lenOfSplice", "getOfSplice"),
        Op::Concat => ("lenOfConcat", "getOfConcat"),
        _ => return None,
    })
}

impl Search<'_> {
    pub(super) fn describe_sequence(&mut self, node: Node) {
        let owner = Owner::Node(node);
        let (op @ (Op::Len | Op::Get), &[sequence, ref index @ ..]) = self.term(node).view() else {
            return;
        };
        if op == Op::Len {
            self.axiom("lenNonNegative", &[sequence], owner);
        }
        if let Some((length, element)) = axioms(sequence.op()) {
            self.axiom(
                if op == Op::Len { length } else { element },
                &[sequence.args(), index].concat(),
                owner,
            );
        }
        // Bounds often settle a goal about a long table, so its elements wait until they do not.
        if op == Op::Len || literal_length(sequence) <= LONG_TABLE {
            self.list_elements(self.egraph.arguments(node)[0]);
        }
    }

    /// Gives a literal sequence its length and elements. Says whether that is new.
    pub(super) fn list_elements(&mut self, node: Node) -> bool {
        let term = self.term(node);
        let is_new = matches!(term.op(), Op::Sequence(_) | Op::Text(_))
            && self.theories.done.insert(Task::Unfold(node, 0));
        if is_new {
            self.assume(Inference::Definition(term), Owner::Node(node));
        }
        is_new
    }

    pub(super) fn sequence_tasks(&mut self, model: &Model, tasks: &mut Tasks) {
        for &read in model.entries(Op::Get) {
            self.out_of_bounds(read, model, tasks);
        }
        for op in [Op::Set, Op::Push, Op::Subsequence, Op::Splice, Op::Concat] {
            self.work += (model.entries(op).len() * model.entries(Op::Get).len()) as u64 / 4;
            for &built in model.entries(op) {
                self.read_upwards(built, model, tasks);
            }
        }
    }

    fn out_of_bounds(&self, read: Node, model: &Model, tasks: &mut Tasks) -> Option<()> {
        let &[sequence, index] = self.egraph.arguments(read) else { return None };
        let (class, position) = (model.at(sequence)?, model.at(index)?.as_int()?);
        let length = model.lookup(Op::Len, [class]).and_then(|length| model.at(length)?.as_int());
        let is_outside = position.is_negative() || length.is_some_and(|length| position >= length);
        let is_cut = matches!(self.term(sequence).op(), Op::Repeat | Op::Subsequence | Op::Concat);
        let is_canonical = model.lookup(Op::Canonical, [class]).and_then(|known| model.at(known))
            == Some(&Value::Bool(true));
        // Only a comparison of whole sequences looks out of bounds on purpose.
        let cost = self.ground(read).generation
            + if self.term(index).op() == Op::Witness { STEP } else { 2 * STEP };
        if is_outside && is_canonical && !is_cut {
            tasks.push((
                cost,
                Task::Axiom(read, "canonicalOutside", self.term(read).args().to_vec()),
            ));
        }
        None
    }

    /// Reads `built` wherever one of the sequences that it is made of is read.
    fn read_upwards(&self, built: Node, model: &Model, tasks: &mut Tasks) -> Option<()> {
        let (term, operands) = (self.term(built), self.egraph.arguments(built));
        let class = model.at(built)?;
        let number = |node: Node| model.at(node)?.as_int().cloned();
        let length = |node: Node| number(model.lookup(Op::Len, [model.at(node)?])?);
        let mut propose = |owner: Node, position: Option<Int>, index: &dyn Fn() -> Term| {
            if position.is_none_or(|position| {
                model.lookup(Op::Get, [class, &Value::Int(position)]).is_none()
            }) {
                let generation = self.ground(owner).generation.max(self.ground(built).generation);
                tasks.push((generation + STEP, Task::Accompany(owner, term.get(index()))));
            }
        };
        match term.op() {
            Op::Set => propose(built, number(operands[1]), &|| term.args()[1]),
            Op::Push => propose(built, length(operands[0]), &|| term.args()[0].length()),
            _ => {}
        }
        for &read in model.entries(Op::Get) {
            let &[sequence, index] = self.egraph.arguments(read) else { continue };
            let (position, index) = (number(index)?, self.term(index));
            for (at, _) in operands
                .iter()
                .enumerate()
                .filter(|(_, operand)| model.at(**operand) == model.at(sequence))
            {
                match (term.op(), at) {
                    (Op::Subsequence, 0) => {
                        propose(read, Some(&position - &number(operands[1])?), &|| {
                            index.minus(term.args()[1])
                        })
                    }
                    (Op::Splice, 2) => {
                        propose(read, Some(&position + &number(operands[1])?), &|| {
                            index.plus(term.args()[1])
                        })
                    }
                    (Op::Concat, 1) => propose(
                        read,
                        length(operands[0]).map(|length| &length + &position),
                        &|| index.plus(term.args()[0].length()),
                    ),
                    (_, 0) => propose(read, Some(position.clone()), &|| index),
                    _ => {}
                }
            }
        }
        if model.lookup(Op::Len, [class]).is_none() && self.needed_class(built).nth(1).is_some() {
            tasks.push((
                self.ground(built).generation + STEP,
                Task::Accompany(built, term.length()),
            ));
        }
        None
    }
}
