//! Single digits at places that are not literals, as in `x >> k & 1` and `x & 1 << k`.
//!
//! Blasting would try each place in turn. Here one digit is followed down through the operators.

use rustydl_logic::{Op, Term};

use super::bits::is_bitwise;
use super::blasting::{digit_test, shift};
use super::{Task, Tasks};
use crate::egraph::Node;
use crate::model::Model;
use crate::search::Search;
use crate::search::agenda::Owner;

/// The value and the place of a test for a digit, unless the place is a literal.
pub fn digit(formula: Term) -> Option<(Term, Term)> {
    digit_test(formula).filter(|(_, place)| place.as_int().is_none())
}

/// `k` if the term is `2^k`, perhaps cut to a type, and `k` is no literal.
fn single_digit(mask: Term) -> Option<Term> {
    match mask.view() {
        (Op::Wrap(_), &[inner]) => single_digit(inner),
        _ => shift(mask).filter(|place| place.as_int().is_none()),
    }
}

fn shows_digits(term: Term) -> bool {
    is_bitwise(term.op()) || matches!(term.op(), Op::Wrap(_) | Op::Int(_))
}

impl Search<'_> {
    /// Ties a term that picks out one digit to the test for that digit.
    pub(super) fn describe_digit(&mut self, node: Node) {
        match self.term(node).view() {
            (Op::BitAnd, &[value, mask]) => {
                if let Some(place) = single_digit(mask) {
                    self.axiom("bitandPower", &[value, mask, place], Owner::Node(node));
                } else if single_digit(value).is_some() {
                    self.axiom("bitandCommutes", &[value, mask], Owner::Node(node));
                }
            }
            (Op::Mod | Op::RustRem, &[shifted, two]) if two == Term::int(2) => {
                if let (Op::Div, &[value, size]) = shifted.view()
                    && let Some(place) = single_digit(size)
                {
                    self.axiom("lowestDigit", &[value, size, place], Owner::Node(node));
                }
            }
            _ => {}
        }
    }

    pub(super) fn define_digit_at_unknown_place(&mut self, formula: Term) {
        if let Some((value, place)) = digit(formula)
            && self.theories.defined_bits.insert(formula)
        {
            self.deriving(|search| search.define_digit(formula, value, place));
        }
    }

    /// Equal values have equal digits at equal places.
    pub(super) fn place_tasks(&mut self, model: &Model, tasks: &mut Tasks) {
        let tests = self.agenda.needed_lits.iter().filter_map(|lit| {
            let (value, place) = digit(self.atom(*lit).term)?;
            let node = self.known_node(value).filter(|node| model.at(*node).is_some())?;
            Some((node, place, model.value(place), lit.is_positive()))
        });
        let tests: Vec<_> = tests.collect();
        self.work += tests.len().pow(2) as u64 / 4;
        for (at, &(node, place, position, is_one)) in tests.iter().enumerate() {
            let value = self.term(node);
            if !shows_digits(value) {
                let mut equal = self.needed_class(node).map(|member| self.term(member));
                tasks.extend(equal.find(|it| shows_digits(*it)).map(|other| {
                    (0, Task::Axiom(node, "digitOfEqual", vec![value, other, place]))
                }));
            }
            for &(other, other_place, other_position, other_is_one) in &tests[..at] {
                let is_clash = is_one != other_is_one && position == other_position;
                if is_clash && model.at(node) == model.at(other) {
                    let terms = vec![value, self.term(other), place, other_place];
                    tasks.push((0, Task::Axiom(node, "digitAtEqualPlace", terms)));
                }
            }
        }
    }
}
