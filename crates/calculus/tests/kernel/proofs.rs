//! The bookkeeping of a proof, and merging.

use rustydl_kernel::{Dependency, GoalId, Inference, Obligation, Options, Proof, Step};
use rustydl_logic::{FormulaId, Op, Sequent, Term};

use crate::bench::{Bench, assert_refused};

#[test]
fn there_is_a_theorem_only_while_every_goal_is_closed() {
    let mut bench = Bench::new("p ==> p & true");
    bench.by("andRight 1").unwrap();
    bench.by("closeTrue 1").unwrap();
    assert!(bench.proof.theorem().is_none());
    assert_refused(bench.by("closeTrue 1"), "not open");
    bench.goal = GoalId(1);
    assert_refused(bench.by("closeTrue 1"), "does not match");
    assert_eq!(bench.proof.steps().len(), 2);
    bench.by("close 1 using 0").unwrap();
    assert!(bench.proof.theorem().unwrap().terminates());

    bench.proof.truncate(2);
    assert_eq!(Vec::from_iter(bench.proof.open_goals()), [GoalId(1)]);
    bench.proof.truncate(0);
    assert_eq!(Vec::from_iter(bench.proof.open_goals()), [Proof::ROOT]);
    assert_eq!(bench.proof.goals().len(), 1);
}

#[test]
fn an_oracle_is_listed_with_the_axioms_that_it_was_given() {
    let mut bench = Bench::with_rules("wishful { p };", "==> p");
    let ask =
        |rule: &str| Step::Oracle("z3".into(), vec![Inference::Axiom(rule.into(), Vec::new())]);
    assert_refused(bench.apply(ask("unknown")), "no rule");
    bench.apply(ask("wishful")).unwrap();
    let listed = [Dependency::Rule("wishful".into()), Dependency::Oracle("z3".into())];
    assert_eq!(bench.proof.theorem().unwrap().dependencies(), listed);
}

#[test]
fn a_problem_consists_of_formulas() {
    let problem = |term| Obligation::problem(Sequent::new(&[], &[term]), Options::default());
    assert!(problem(Term::bool(false)).is_ok());
    assert_refused(problem(Term::int(1)), "expected a formula");
    assert_refused(problem(Term::new(Op::Old, &[Term::bool(true)])), "`old` has no meaning");
}

/// Splits the goal's last formula, and merges the two branches again.
fn merged(sequent: &str, steps: [&[&str]; 2]) -> Result<String, rustydl_kernel::Rejection> {
    let mut bench = Bench::new(sequent);
    let formula = bench.sequent().iter().last().unwrap().0;
    bench.by(&format!("andRight {}", formula.0)).unwrap();
    let [first, second] = [(GoalId(1), steps[0]), (GoalId(2), steps[1])].map(|(goal, steps)| {
        bench.goal = goal;
        steps.iter().for_each(|step| drop(bench.by(step).unwrap()));
        bench.goal
    });
    bench.goal = first;
    bench.apply(Step::Merge { formula, other: second })
}

#[test]
fn a_merged_goal_implies_both() {
    let both = "p ==> {x := 1} even(x) & {x := 2} even(x)";
    assert_eq!(merged(both, [&[], &[]]).unwrap(), "p ==> {x := if path { 1 } else { 2 }} even(x)");
    assert_eq!(
        merged(both, [&["hideLeft 0"], &["cut with phi = q"]]).unwrap(),
        "!path -> p && q ==> {x := if path { 1 } else { 2 }} even(x)"
    );
    assert_eq!(
        merged(both, [&["cut with phi = q"], &["caseSplit with phi = q"]]).unwrap(),
        "p ==> {x := if q { 1 } else { 2 }} even(x)"
    );
    assert_refused(merged("==> {x := 1} even(x) & {x := 1} even(y)", [&[], &[]]), "same point");
    assert_refused(merged("==> !p & !p", [&[], &["notRight 0"]]), "no such formula");
}

#[test]
fn a_merge_takes_two_open_goals_and_can_be_undone() {
    let mut bench = Bench::new("==> true & (true & true)");
    let merge = |other| Step::Merge { formula: FormulaId(0), other: GoalId(other) };
    bench.by("andRight 0").unwrap();
    bench.by("andRight 0").unwrap();
    bench.by("closeTrue 0").unwrap();
    bench.goal = GoalId(1);
    for other in [0, 1, 4, 5] {
        assert_refused(bench.apply(merge(other)), "not open");
    }
    bench.apply(merge(3)).unwrap();
    assert_eq!(Vec::from_iter(bench.proof.open_goals()), [GoalId(5)]);
    bench.proof.truncate(3);
    assert_eq!(Vec::from_iter(bench.proof.open_goals()), [GoalId(1), GoalId(3)]);
}
