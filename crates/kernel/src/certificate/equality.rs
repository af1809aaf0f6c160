//! Checks by reflexivity, symmetry, transitivity and congruence.

use rustydl_logic::{Flags, Op, Term, TermMap, work};

use super::Literal;
use crate::context::{Checked, require, require_proper};

/// A literal value is always the representative of its class.
#[derive(Default)]
struct Classes {
    parents: TermMap<Term>,
    clash: bool,
}

impl Classes {
    fn find(&self, mut term: Term) -> Term {
        while let Some(&parent) = self.parents.get(&term) {
            work::tick(1);
            term = parent;
        }
        term
    }

    fn same(&self, a: Term, b: Term) -> bool {
        self.find(a) == self.find(b)
    }

    fn join(&mut self, a: Term, b: Term) {
        let is_value = |term: Term| matches!(term.op(), Op::Int(_) | Op::Bool(_));
        let (a, b) = (self.find(a), self.find(b));
        match (is_value(a), is_value(b)) {
            _ if a == b => {}
            (true, true) => self.clash = true,
            (true, false) => drop(self.parents.insert(b, a)),
            (false, _) => drop(self.parents.insert(a, b)),
        }
    }

    fn congruent(&self, a: Term, b: Term) -> bool {
        let mirrored =
            || self.same(a.args()[0], b.args()[1]) && self.same(a.args()[1], b.args()[0]);
        a.op() == b.op()
            && is_function(a)
            && a.args().len() == b.args().len()
            && (a.args().iter().zip(b.args()).all(|(&a, &b)| self.same(a, b))
                || a.op() == Op::Eq && mirrored())
    }
}

/// Whether the value of the term depends on nothing but the values of its children.
fn is_function(term: Term) -> bool {
    let opaque = matches!(term.op(), Op::VarPlace | Op::Witness | Op::Old);
    let changes_state = term.has(Flags::UPDATE | Flags::MODALITY);
    !(opaque || changes_state || term.is_quantifier())
}

pub(super) fn check(clause: &[Literal], congruences: &[(Term, Term)]) -> Checked<()> {
    let mut classes = Classes::default();
    let mut equations = Vec::new();
    for literal in clause {
        classes.join(literal.atom, Term::bool(!literal.positive));
        equations.extend((literal.atom.op() == Op::Eq).then_some(literal.atom));
    }
    for &(a, b) in congruences {
        let both = [require_proper(a)?, require_proper(b)?];
        equations.extend(both.into_iter().filter(|term| term.op() == Op::Eq));
    }
    let truth = Term::bool(true);
    loop {
        work::tick(4 * (equations.len() + congruences.len()) as u64);
        let joined = classes.parents.len();
        for &equation in &equations {
            let (left, right) = (equation.args()[0], equation.args()[1]);
            if classes.same(equation, truth) {
                classes.join(left, right);
            } else if classes.same(left, right) {
                classes.join(equation, truth);
            }
        }
        for &(a, b) in congruences {
            if classes.congruent(a, b) {
                classes.join(a, b);
            }
        }
        if classes.clash || classes.parents.len() == joined {
            return require(classes.clash, "the equations reach no conflict");
        }
    }
}
