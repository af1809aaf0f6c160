//! Division, wrapping and powers.

use rustydl_kernel::Inference;
use rustydl_logic::{Op, Term};

use super::{Task, Tasks};
use crate::arith::linear::Linear;
use crate::arith::simplex::Side;
use crate::egraph::Node;
use crate::int::Int;
use crate::model::{Model, compute_exactly};
use crate::quantifier::STEP;
use crate::search::Search;
use crate::search::agenda::Owner;

/// Powers with a literal exponent up to this become products.
const MAX_EXPANDED_EXPONENT: u32 = 8;
/// Exponents up to this are tried one by one, which covers every shift.
const MAX_ENUMERATED_EXPONENT: u32 = 128;
const MAX_COMPARED_QUOTIENTS: usize = 32;

impl Search<'_> {
    /// Computes an operator on literals, and says whether it could.
    pub(super) fn evaluate(&mut self, node: Node) -> bool {
        let term = self.term(node);
        let is_literal =
            term.args().iter().all(|argument| argument.as_int().is_some()) && term.fold() != term;
        if is_literal {
            self.assume(Inference::Fold(term), Owner::Node(node));
        }
        is_literal
    }

    pub(super) fn describe_integer(&mut self, node: Node) {
        let (term, owner) = (self.term(node), Owner::Node(node));
        let (op, operands) = term.view();
        if !matches!(op, Op::Div | Op::Mod | Op::RustDiv | Op::RustRem | Op::Wrap(_) | Op::Pow)
            || self.evaluate(node)
        {
            return;
        }
        let positive =
            |term: Term| term.as_int().is_some_and(|number| Int::from(number).is_positive());
        match op {
            Op::Mod => _ = self.accompany(node, Term::new(Op::Div, operands)),
            Op::RustRem => _ = self.accompany(node, Term::new(Op::RustDiv, operands)),
            Op::Div if positive(operands[1]) => self.axiom("divByPositive", operands, owner),
            Op::RustDiv if positive(operands[1]) => self.axiom("rdivByPositive", operands, owner),
            Op::Div => self.axiom("divMod", operands, owner),
            Op::RustDiv => self.axiom("rdivRmod", operands, owner),
            Op::Pow => {
                self.axiom("powBasics", operands, owner);
                let exponent = self.polynomial(operands[1]).as_constant().and_then(Int::to_u32);
                if let Some(exponent @ 2..=MAX_EXPANDED_EXPONENT) = exponent {
                    self.axiom(
                        "powStep",
                        &[operands[0], operands[1], Term::int(exponent - 1)],
                        owner,
                    );
                }
            }
            _ => _ = self.assume(Inference::Definition(term), owner),
        }
    }

    /// Forms such as `(x + 1) / 4 - 25 * (x / 100)`, which stay small however large `x` is.
    pub fn gaps_between_quotients(&self) -> Vec<Linear> {
        let quotient = |&node: &Node| {
            let (Op::Div | Op::RustDiv, &[dividend, divisor]) =
                (self.term(node).op(), self.egraph.arguments(node))
            else {
                return None;
            };
            let divisor = self
                .ground(divisor)
                .polynomial
                .as_ref()?
                .as_constant()
                .filter(|it| it.is_positive())?;
            Some((
                divisor,
                &self.ground(dividend).polynomial.as_ref()?.linear,
                self.unknown_of(node)?,
            ))
        };
        let needed = self.agenda.needed_nodes.iter();
        let mut quotients: Vec<_> =
            needed.filter_map(quotient).take(MAX_COMPARED_QUOTIENTS).collect();
        quotients.sort_by_key(|(divisor, ..)| *divisor);
        let mut gaps = Vec::new();
        for (at, (large, dividend, coarse)) in quotients.iter().enumerate() {
            let mut finer = quotients[..at].iter().rev();
            if let Some((small, _, fine)) =
                finer.find(|(small, other, _)| other == dividend && large.is_multiple_of(small))
            {
                let ratio = large.div_floor(small);
                let mut gap = Linear::single(*fine);
                gap.add_term(*coarse, -&ratio);
                gaps.push((ratio, gap));
            }
        }
        gaps.sort_by(|a, b| a.0.cmp(&b.0));
        gaps.into_iter().map(|(_, gap)| gap).collect()
    }

    /// The operands' values, if the model gives the application another value than they do.
    pub(super) fn wrong_operands<'m>(&self, node: Node, model: &'m Model) -> Option<[&'m Int; 2]> {
        let &[a, b] = self.egraph.arguments(node) else { return None };
        let operands = [model.at(a)?.as_int()?, model.at(b)?.as_int()?];
        let is_right =
            compute_exactly(self.term(node).op(), &operands).as_ref() == model.at(node)?.as_int();
        (!is_right).then_some(operands)
    }

    pub(super) fn power_tasks(&self, model: &Model, tasks: &mut Tasks) {
        let powers = model.entries(Op::Pow);
        for &node in powers {
            let Some([base, exponent]) = self.wrong_operands(node, model) else { continue };
            if exponent.is_negative() {
                continue;
            }
            let (operands, generation) = (self.term(node).args(), self.ground(node).generation);
            let previous = Term::folded(Op::Sub, &[operands[1], Term::int(1)]);
            tasks.push((
                generation + 2 * STEP,
                Task::Axiom(node, "powStep", vec![operands[0], operands[1], previous]),
            ));
            for &other in powers
                .iter()
                .filter(|other| **other != node && self.term(**other).args()[0] == operands[0])
            {
                let theirs = self.term(other).args()[1];
                let gap = self
                    .difference(self.egraph.arguments(node)[1], self.egraph.arguments(other)[1]);
                match gap.as_ref().and_then(|gap| gap.as_constant()) {
                    Some(gap) if gap.is_unit() && theirs.as_int().is_none() => {
                        let [high, low] = if gap.is_one() {
                            [operands[1], theirs]
                        } else {
                            [theirs, operands[1]]
                        };
                        tasks.push((
                            generation,
                            Task::Axiom(node, "powStep", vec![operands[0], high, low]),
                        ));
                    }
                    _ => {}
                }
                if theirs.as_int().is_none() {
                    tasks.push((
                        generation + STEP,
                        Task::Axiom(node, "powMonotone", vec![operands[0], operands[1], theirs]),
                    ));
                    tasks.push((
                        generation + STEP,
                        Task::Axiom(node, "powMonotone", vec![operands[0], theirs, operands[1]]),
                    ));
                }
            }
            let (base, exponent) =
                (Term::int(base.to_big()), exponent.to_u32().unwrap_or(u32::MAX));
            let nearest = Term::int(exponent.min(MAX_ENUMERATED_EXPONENT));
            // Trying values gets dearer as it goes on, since there may be no end to them.
            let cost = generation + self.theories.enumerated / 16;
            if operands[0] == base {
                let unknown = self.unknown_of(self.egraph.arguments(node)[1]);
                let limit = unknown.and_then(|unknown| {
                    self.arith.simplex.bound(unknown, Side::Upper)?.value.to_u32()
                });
                let limit = limit.filter(|limit| *limit <= MAX_ENUMERATED_EXPONENT).map(Term::int);
                tasks.extend(limit.map(|limit| {
                    (cost, Task::Axiom(node, "powMonotone", vec![base, operands[1], limit]))
                }));
                tasks.push((
                    cost,
                    Task::Axiom(node, "powMonotone", vec![base, operands[1], nearest]),
                ));
                tasks.push((
                    cost,
                    Task::Axiom(node, "powMonotone", vec![base, nearest, operands[1]]),
                ));
            } else {
                tasks.push((
                    cost + STEP,
                    Task::Accompany(node, Term::new(Op::Pow, &[base, nearest])),
                ));
                tasks.push((
                    cost + STEP,
                    Task::Accompany(node, Term::new(Op::Pow, &[operands[0], nearest])),
                ));
            }
        }
    }
}
