//! A proposed contract is used only with a closed proof of it, for the same function.

use std::sync::LazyLock;

use rustydl_kernel::{
    Dependency, Integers, Obligation, Options, Proof, Proposal, Rejection, Step, Subject, Summary,
};
use rustydl_logic::{Op, Term, Ty, TyKind, Var};
use rustydl_lower::Program;

use crate::bench::{Bench, assert_refused, compile, function};

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    compile(
        "fn same(n: u8) -> u8 { n }
         fn other(n: u8) -> u8 { n }
         fn calls(y: u8) -> u8 { same(y) }
         fn haunted(y: u8) { ghost! { same(y); } }
         fn lends(r: &mut u8) -> &mut u8 { r }
         #[ensures(result == n)] fn specified(n: u8) -> u8 { n }
         #[trusted] fn trusted(n: u8) -> u8 { n }",
    )
});

/// `ensures` gets the first parameter and the result.
fn proposed(
    name: &str,
    ensures: fn(Term, Term) -> Term,
    options: Options,
) -> Result<Bench, Rejection> {
    let function = function(&PROGRAM, name);
    let ensures = ensures(Term::var(function.params[0]), Term::var(function.result));
    let proposal = Proposal { requires: Term::bool(true), ensures };
    Obligation::of(Subject::Proposal(function, proposal), options).map(Bench::about)
}

/// An oracle closes it.
fn closed(name: &str, options: Options) -> Proof {
    let mut bench = proposed(name, Term::equals, options).unwrap();
    bench.apply(Step::Oracle("test".into(), Vec::new())).unwrap();
    bench.proof
}

fn used_in(caller: &str, proof: Proof) -> Result<(String, Vec<Dependency>), Rejection> {
    let mut bench = Bench::of(&PROGRAM, caller);
    let formula = bench.run_to_call_or_loop();
    let goals = bench.apply(Step::Summary(formula, Summary::of(proof)?))?;
    Ok((goals, bench.proof.dependencies()))
}

#[test]
fn a_summary_gives_its_postcondition_and_passes_on_what_it_rests_on() {
    let (goals, dependencies) = used_in("calls", closed("same", Options::default())).unwrap();
    assert!(goals.contains("y_1 == same_result"), "{goals}");
    let body = Dependency::Body(function(&PROGRAM, "same"));
    assert_eq!(dependencies, [body, Dependency::Oracle("test".into())]);
}

#[test]
fn a_summary_needs_a_closed_proof_about_the_same_function_and_semantics() {
    let default = Options::default();
    let open = proposed("same", Term::equals, default).unwrap().proof;
    assert_refused(used_in("calls", open), "not closed");
    assert_refused(used_in("calls", Bench::of(&PROGRAM, "same").proof), "not about a proposed");
    assert_refused(used_in("calls", closed("other", default)), "another function");
    let unbounded = Options { integers: Integers::Unbounded, ..default };
    assert_refused(used_in("calls", closed("same", unbounded)), "other rules or options");
    assert_refused(used_in("haunted", closed("same", default)), "own code");
}

#[test]
fn a_proposal_speaks_only_of_the_values_of_parameters_and_result() {
    let refuses = |name, ensures, reason| {
        assert_refused(proposed(name, ensures, Options::default()).map(drop), reason);
    };
    refuses("specified", Term::equals, "without a contract");
    refuses("trusted", Term::equals, "without a contract");
    refuses("same", |n, _| n, "expected a formula");
    refuses(
        "same",
        |n, _| n.equals(Term::var(Var::new("local", 0, n.ty()))),
        "only of the parameters",
    );
    refuses("same", |n, result| n.equals(Term::new(Op::Old, &[result])), "only of values");
    let some_reference = |n: Term, _| {
        let reference = Term::var(Var::new("r", 0, Ty::new(TyKind::Mut(n.ty()))));
        Term::exists(reference, reference.deref_mutable().equals(n))
    };
    refuses("same", some_reference, "only of values");
    refuses("lends", Term::equals, "only of values");
}
