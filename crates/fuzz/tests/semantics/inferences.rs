//! Each clause that the checker of certificates accepts is true in every model.

use std::collections::BTreeMap;

use rustydl_kernel::{Bound, Checker, Clause, Inference, Literal, Options};
use rustydl_logic::{Op, Sequent, Term, Ty};

use crate::model::{Model, small_number};
use crate::terms::Terms;

fn clause_of(terms: &mut Terms, mut atom: impl FnMut(&mut Terms) -> Term) -> Clause {
    (0..1 + terms.random.below(4))
        .map(|_| Literal::new(atom(terms), terms.random.one_in(2)))
        .collect()
}

/// Few atoms make it likely that a clause is valid, or nearly so.
fn connective(terms: &mut Terms, depth: u32) -> Term {
    let atom = Term::constant(*terms.random.pick(&["p", "q", "r"]), Ty::bool());
    let op = *terms.random.pick(&[Op::And, Op::Or, Op::Implies, Op::Eq, Op::Not, Op::Ite]);
    let arity = match op {
        _ if depth == 0 || terms.random.one_in(2) => return atom,
        Op::Not => 1,
        Op::Ite => 3,
        _ => 2,
    };
    Term::new(op, &(0..arity).map(|_| connective(terms, depth - 1)).collect::<Vec<_>>())
}

fn number(terms: &mut Terms) -> Term {
    let unknown = Term::constant(*terms.random.pick(&["x", "x", "y"]), Ty::integer());
    let small = Term::int(terms.random.below(4));
    match terms.random.below(10) {
        0..3 => small,
        3 => unknown.plus(small),
        4 => small.times(unknown),
        5 => Term::new(*terms.random.pick(&[Op::Mul, Op::Sub, Op::Div]), &[unknown, number(terms)]),
        _ => unknown,
    }
}

fn comparison(terms: &mut Terms) -> Term {
    Term::new(
        *terms.random.pick(&[Op::Lt, Op::Le, Op::Gt, Op::Ge, Op::Eq]),
        &[number(terms), number(terms)],
    )
}

fn bound(terms: &mut Terms, at: usize, literals: usize) -> Bound {
    let mut below = |count: usize| terms.random.below(count) as u32;
    match (below(8), at < literals) {
        (0, true) => Bound::Equation(at as u32, Term::int(small_number(&mut terms.random))),
        (_, true) => Bound::Comparison(at as u32),
        (0, _) => Bound::Square(number(terms)),
        (1, _) => Bound::Product(below(at), below(at)),
        (2 | 3, _) => Bound::Round(below(at)),
        _ => Bound::Sum((0..2).map(|_| ((i64::from(below(4)) - 1).into(), below(at))).collect()),
    }
}

/// An inference, and the clauses before it.
fn inference(terms: &mut Terms, choice: u64) -> (Inference, Vec<Clause>) {
    let (sort, atom) = (terms.sort(), |terms: &mut Terms| connective(terms, 0));
    let inference = match choice {
        0 | 1 => Inference::Definition(terms.term(sort, 2)),
        2 => Inference::Variants(terms.term(sort, 1)),
        3 => Inference::Fold(terms.term(sort, 2)),
        4 => Inference::Witness(terms.formula(2)),
        5 => Inference::Instance(terms.formula(2), vec![terms.term(Ty::integer(), 1)]),
        6 => Inference::Trichotomy(terms.term(sort, 1), terms.term(sort, 1)),
        7 => Inference::Connective(clause_of(terms, |terms| connective(terms, 1))),
        8 => {
            let clause = clause_of(terms, |terms| number(terms).equals(number(terms)));
            let sides: Vec<Term> = clause.iter().flat_map(|it| it.atom.args()).copied().collect();
            let pairs = (0..terms.random.below(2))
                .map(|_| (*terms.random.pick(&sides), *terms.random.pick(&sides)));
            Inference::Equality(clause, pairs.collect())
        }
        9 => {
            let clause = clause_of(terms, comparison);
            let bounds =
                (0..clause.len() + terms.random.below(3)).map(|at| bound(terms, at, clause.len()));
            Inference::Arithmetic(clause.clone(), bounds.collect())
        }
        _ => {
            let earlier = (0..3).map(|_| clause_of(terms, atom)).collect();
            let hints = (0..3).map(|_| terms.random.below(3) as u32).collect();
            return (Inference::Resolution(clause_of(terms, atom), hints), earlier);
        }
    };
    (inference, Vec::new())
}

fn formula(clause: &Clause) -> Term {
    Term::any(clause.iter().map(|it| if it.positive { it.atom } else { it.atom.negated() }))
}

#[test]
fn every_accepted_inference_gives_a_true_clause() {
    let accepted = crate::on_large_stack(|| {
        let (goal, mut accepted) = (Sequent::default(), BTreeMap::<u64, usize>::new());
        let mut checker = Checker::new(rustydl_calculus::rules(), Options::default(), &goal);
        for seed in 0..60_000 {
            let (inference, earlier) = inference(&mut Terms::new(seed), seed % 11);
            let Ok(clause) = checker.clause(&inference, &earlier) else { continue };
            let claim = Term::all(earlier.iter().map(formula)).implies(formula(&clause));
            for model in (seed..seed + 4).map(Model::new) {
                let truth = model.holds(claim);
                assert_ne!(
                    truth,
                    Some(false),
                    "{inference:?} gives {} in {model:?}",
                    claim.printed()
                );
                *accepted.entry(seed % 11).or_default() += usize::from(truth.is_some());
            }
        }
        accepted
    });
    assert!(accepted.len() == 11 && accepted.values().all(|&count| count > 200), "{accepted:?}");
}
