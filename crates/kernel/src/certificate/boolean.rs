//! Checks by truth tables and by unit propagation.

use rustydl_logic::{Op, Term, TermMap, work};

use super::{Clause, Literal};
use crate::context::{Checked, require};

pub(super) fn check_connective(clause: &[Literal]) -> Checked<()> {
    let (first, others) = clause.split_first().ok_or("the clause is empty")?;
    let mut known = others.iter().map(|other| (other.atom, Some(!other.positive))).collect();
    require(evaluate(first.atom, &mut known) == Some(first.positive), "it is no tautology")
}

fn evaluate(formula: Term, known: &mut TermMap<Option<bool>>) -> Option<bool> {
    work::tick(3);
    if let Some(&value) = known.get(&formula) {
        return value;
    }
    let mut of = |term| evaluate(term, known);
    let mut either = |a: Term, a_is: bool, b: Term, b_is: bool| match of(a) {
        Some(value) if value == a_is => Some(true),
        first => match of(b) {
            Some(value) if value == b_is => Some(true),
            second => first.and(second).map(|_| false),
        },
    };
    let value = match formula.view() {
        (Op::Bool(value), _) => Some(value),
        (Op::Or, &[a, b]) => either(a, true, b, true),
        (Op::Implies, &[a, b]) => either(a, false, b, true),
        (Op::And, &[a, b]) => either(a, false, b, false).map(|value| !value),
        (Op::Not, &[a]) => of(a).map(|value| !value),
        (Op::Eq, &[a, b]) if a == b => Some(true),
        (Op::Eq, &[a, b]) if a.sort() == formula.sort() => of(a).zip(of(b)).map(|(a, b)| a == b),
        (Op::Ite, &[condition, a, b]) => match of(condition) {
            Some(value) => of(if value { a } else { b }),
            None => of(a).filter(|&value| of(b) == Some(value)),
        },
        _ => None,
    };
    known.insert(formula, value);
    value
}

pub(super) fn check_resolution(
    clause: &[Literal],
    hints: &[u32],
    earlier: &[Clause],
) -> Checked<()> {
    let mut values: TermMap<bool> = TermMap::default();
    values.extend(clause.iter().map(|literal| (literal.atom, !literal.positive)));
    for &hint in hints {
        let used = earlier.get(hint as usize).ok_or("a hint names no earlier clause")?;
        work::tick(2 + 2 * used.len() as u64);
        let value = |atom: Term| atom.as_bool().or_else(|| values.get(&atom).copied());
        if used.iter().any(|literal| value(literal.atom) == Some(literal.positive)) {
            continue;
        }
        let mut open = used.iter().filter(|literal| value(literal.atom).is_none());
        let Some(&unit) = open.next() else { return Ok(()) };
        require(open.all(|&other| other == unit), "a hint has two literals left")?;
        values.insert(unit.atom, unit.positive);
    }
    Err("the hints reach no conflict".into())
}
