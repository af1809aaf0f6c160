//! Conditional terms.

use rustydl_kernel::Inference;

use crate::arith::Constraint;
use crate::arith::linear::Affine;
use crate::egraph::Node;
use crate::int::Int;
use crate::proof::Lemma;
use crate::sat::{ClauseId, Lit, Origin};
use crate::search::Search;
use crate::search::agenda::Owner;
use crate::search::atoms::Meaning;

impl Search<'_> {
    pub(super) fn describe_conditional(&mut self, node: Node) {
        let term = self.term(node);
        let Some(fact) = self.assume(Inference::Definition(term), Owner::Node(node)) else {
            return;
        };
        let Some(own) = self.ground(node).polynomial.clone() else { return };
        let (then, otherwise) = (self.polynomial(term.args()[1]), self.polynomial(term.args()[2]));
        let Some(gap) = then.minus(&otherwise).as_constant().cloned() else { return };
        // Without these bounds, a chain of conditional increments takes a case for each path.
        let branches = [1, 2].map(|at| self.atom_lit(term.equals(term.args()[at])));
        let either = self.learn(branches.into(), Lemma::Fact(fact));
        let above_otherwise = own.minus(&otherwise);
        let (least, greatest) = (gap.clone().min(Int::ZERO), gap.max(Int::ZERO));
        self.bound_by_cases(node, above_otherwise.clone().offset(&-&least), branches, either);
        self.bound_by_cases(
            node,
            above_otherwise.times(&Int::MINUS_ONE).offset(&greatest),
            branches,
            either,
        );
    }

    /// Derives `polynomial >= 0`, which each of two equations on the same form implies.
    fn bound_by_cases(
        &mut self,
        node: Node,
        polynomial: Affine,
        cases: [Lit; 2],
        either: ClauseId,
    ) {
        let is_plain = |case: &Lit| {
            matches!(
                self.atom(*case).meaning,
                Meaning::Equation(_, _, Some(Constraint::Equals(..)))
            )
        };
        if !cases.iter().all(is_plain) {
            return;
        }
        let Constraint::Limit(limit) = self.arith.non_negative(polynomial.clone()) else { return };
        let Some(bound) = self.at_least_zero(polynomial) else { return };
        let implies_bound = |case: Lit| Origin::Lemma(Lemma::clash(case, limit.side, !bound));
        let mut hints =
            cases.map(|case| self.sat.record(vec![!case, bound], implies_bound(case))).to_vec();
        hints.push(either);
        let unit = self.sat.record(vec![bound], Origin::Resolved(hints));
        self.sat.attach(unit);
        self.agenda.add(unit, &[bound], Owner::Node(node));
    }
}
