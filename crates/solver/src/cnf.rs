//! The clauses of a formula, as far down as they stay few. Deeper parts are left as literals.

use rustydl_kernel::{Clause, Literal};
use rustydl_logic::{Op, Term, Ty, work};

/// A disjunction is multiplied out over one conjunction of at most this many clauses.
const MAX_DISTRIBUTED: usize = 8;
/// Connectives opened for one formula. Sharing can make a formula huge as a tree.
const MAX_OPENED: u32 = 256;

pub fn is_connective(formula: Term) -> bool {
    match formula.op() {
        Op::Bool(_) | Op::Not | Op::And | Op::Or | Op::Implies => true,
        Op::Eq | Op::Ite => formula.args()[1].sort() == Ty::bool(),
        _ => false,
    }
}

pub fn disjuncts(literal: Literal) -> Option<[Literal; 2]> {
    match (literal.atom.view(), literal.positive) {
        ((Op::Or, &[a, b]), true) => Some([Literal::new(a, true), Literal::new(b, true)]),
        ((Op::Implies, &[a, b]), true) => Some([Literal::new(a, false), Literal::new(b, true)]),
        ((Op::And, &[a, b]), false) => Some([Literal::new(a, false), Literal::new(b, false)]),
        _ => None,
    }
}

/// The clauses that a conjunctive formula stands for, one level deep.
fn conjuncts(literal: Literal) -> Option<Vec<Clause>> {
    let Literal { atom, positive } = literal;
    if let Some(parts) = disjuncts(literal.negated()) {
        return Some(parts.map(|part| vec![part.negated()]).into());
    }
    let (condition, then, otherwise) = match atom.view() {
        _ if !is_connective(atom) => return None,
        (Op::Not, &[inner]) => return Some(vec![vec![Literal::new(inner, !positive)]]),
        (Op::Eq, &[a, b]) => (a, Literal::new(b, positive), Literal::new(b, !positive)),
        (Op::Ite, &[condition, a, b]) => {
            (condition, Literal::new(a, positive), Literal::new(b, positive))
        }
        _ => return None,
    };
    Some(vec![
        vec![Literal::new(condition, false), then],
        vec![Literal::new(condition, true), otherwise],
    ])
}

/// A clause in the making.
#[derive(Clone, Default)]
pub struct Draft {
    pub literals: Clause,
    /// Formulas that are false if the literals are, and were replaced by their parts.
    opened: Clause,
}

impl Draft {
    /// Adds the disjuncts of `literal`. Returns `false` if the clause has become a tautology.
    pub fn extend(&mut self, literal: Literal) -> bool {
        let mut pending = vec![literal];
        while let Some(literal) = pending.pop() {
            work::tick(2 + (self.literals.len() + self.opened.len()) as u64 / 8);
            let known =
                self.literals.iter().chain(&self.opened).find(|other| other.atom == literal.atom);
            let is_trivial = matches!(literal.atom.view(), (Op::Eq, [a, b]) if a == b);
            match (
                known.map(|known| !known.positive),
                literal.atom.as_bool().or(is_trivial.then_some(true)),
            ) {
                (Some(value), _) | (_, Some(value)) if value == literal.positive => return false,
                (Some(_), _) | (_, Some(_)) => {}
                _ => match disjuncts(literal).filter(|_| self.opened.len() < MAX_OPENED as usize) {
                    Some([first, second]) => {
                        self.opened.push(literal);
                        pending.extend([second, first]);
                    }
                    None => self.literals.push(literal),
                },
            }
        }
        true
    }

    /// The clauses that say `self | literal`.
    pub fn clauses_with(mut self, literal: Literal) -> Vec<Clause> {
        let (mut done, mut fuel) = (Vec::new(), MAX_OPENED);
        let from = self.literals.len();
        let mut pending = if self.extend(literal) { vec![(self, from)] } else { Vec::new() };
        while let Some((mut draft, from)) = pending.pop() {
            let mut compound =
                (from..draft.literals.len()).filter(|at| is_connective(draft.literals[*at].atom));
            let only = compound.next().filter(|_| compound.next().is_none() && fuel > 0);
            let is_alone = draft.literals.len() == from + 1;
            let is_cheap = |at: &usize| {
                is_alone || count(draft.literals[*at], MAX_DISTRIBUTED) <= MAX_DISTRIBUTED
            };
            let Some((at, parts)) =
                only.filter(is_cheap).and_then(|at| Some((at, conjuncts(draft.literals[at])?)))
            else {
                done.push(draft.literals);
                continue;
            };
            fuel -= 1;
            let conjunction = draft.literals.remove(at);
            draft.opened.push(conjunction);
            for part in parts.into_iter().rev() {
                let mut longer = draft.clone();
                if part.into_iter().all(|literal| longer.extend(literal)) {
                    pending.push((longer, from));
                }
            }
        }
        done
    }
}

/// About how many clauses a formula has; it stops counting above `limit`.
fn count(literal: Literal, limit: usize) -> usize {
    let Some(parts) = conjuncts(literal).filter(|_| limit > 0) else { return 1 };
    let mut total = 0;
    for last in parts.iter().filter_map(|part| part.last()) {
        total += count(*last, limit.saturating_sub(total + 1));
    }
    total
}
