//! The hints for lemmas about chains of conditionals.

use rustydl_kernel::{Inference, Literal};
use rustydl_logic::{Op, Term, Ty};

use super::Writer;
use super::derivation::Derivation;
use super::lookups::{fails, holds};
use crate::arith::simplex::Side;
use crate::theory::Link;

impl Writer<'_> {
    /// Hints that give the equation for one branch of a link, once its condition has a value.
    fn branch(&mut self, link: Link, stops: bool, hints: &mut Vec<u32>) -> Term {
        let [then, otherwise] = [link.literal, link.rest].map(|it| link.chain.equals(it));
        let taken = if stops { then } else { otherwise };
        let definition = link.condition.ite(then, otherwise);
        let clause = vec![fails(definition), Literal::new(link.condition, !stops), holds(taken)];
        hints.push(self.push(Inference::Definition(link.chain)));
        hints.push(self.push(Inference::Connective(clause)));
        taken
    }

    pub(super) fn stop_together(&mut self, links: [Link; 2], first: usize, side: Side) -> Vec<u32> {
        let (stops, goes_on) = (links[first], links[1 - first]);
        let mut hints = Vec::new();
        let is_literal = self.branch(stops, true, &mut hints);
        let is_rest = self.branch(goes_on, false, &mut hints);
        hints.push(self.lookup(goes_on.rest, side));
        // The three equations add up to `literal - rest`, with the sign that cancels the bound's.
        let sign = if side == Side::Lower { 1 } else { -1 };
        let equation = links[0].chain.equals(links[1].chain);
        let mut derivation = Derivation::default();
        let summands = [
            derivation.premise(holds(is_literal), -sign),
            derivation.premise(holds(equation), if first == 0 { sign } else { -sign }),
            derivation.premise(holds(is_rest), sign),
            derivation.premise(self.range(goes_on.rest).bound(goes_on.rest, side), 1),
        ];
        hints.push(self.push(derivation.plain_sum(&summands)));
        hints
    }

    pub(super) fn equal_rests(&mut self, links: [Link; 2]) -> Vec<u32> {
        let mut hints = Vec::new();
        let mut clause = links.map(|link| fails(self.branch(link, false, &mut hints))).to_vec();
        clause.push(fails(links[0].chain.equals(links[1].chain)));
        clause.push(holds(links[0].rest.equals(links[1].rest)));
        hints.push(self.push(Inference::Equality(clause, Vec::new())));
        hints
    }

    /// The value equals a constructor, and the kernel computes the chain for that.
    pub(super) fn at_variant(&mut self, first: Link, test: Term, number: Term) -> Vec<u32> {
        let (Op::Is(variant), &[value]) = test.view() else { return Vec::new() };
        let count = value.sort().fields(variant).map_or(0, <[Ty]>::len) as u32;
        let fields: Vec<Term> = (0..count).map(|at| value.select(variant, at)).collect();
        let built = Term::construct(value.sort(), variant, &fields);
        let links: Vec<Link> = first.onwards().collect();
        let (mut known, mut congruences) = (links[links.len() - 1].rest, Vec::new());
        for link in links.into_iter().rev() {
            let condition = link.condition.with_args(&[built]);
            known = link.chain.with_args(&[condition, link.literal, known]);
            congruences.extend([(link.condition, condition), (link.chain, known)]);
        }
        let is_built = value.equals(built);
        let equal =
            vec![fails(is_built), fails(known.equals(number)), holds(first.chain.equals(number))];
        let inferences = [
            Inference::Definition(test),
            Inference::Connective(vec![fails(test.equals(is_built)), fails(test), holds(is_built)]),
            Inference::Fold(known),
            Inference::Equality(equal, congruences),
        ];
        inferences.map(|inference| self.push(inference)).into()
    }
}
