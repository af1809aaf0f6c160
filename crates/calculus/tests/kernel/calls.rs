//! The side conditions of contracts, lemmas, inlining and definitions, and what each one records.

use std::sync::LazyLock;

use rustydl_kernel::{Dependency, Obligation, Options, Rejection, Step, Subject};
use rustydl_logic::{Modality, Op, Panics, Sequent, Term};
use rustydl_lower::Program;

use crate::bench::{Bench, assert_refused, compile, function, one_line};

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    compile(
        "#[requires(x > 0)] #[ensures(result < x)] fn before(x: u8) -> u8 { x - 1 }
         fn calls(y: u8) -> u8 { before(y) }
         fn haunted(y: u8) { ghost! { before(y); } }
         #[variant(n)] fn down(n: u8) { down(n) }
         #[variant(n)] fn leaves(n: u8) { before(n); }
         fn clears(x: &mut u8) { *x = 0 }
         #[spec(panics)] fn fails() { panic!() }
         #[logic] #[variant(n)] fn depth(n: u8) -> Int { if n == 0 { int(0) } else { depth(n - 1) + 1 } }
         #[logic] fn twice(n: u8) -> Int { int(n) * 2 }
         trait Gauge { #[ensures(result < 9)] fn level(&self) -> u8 { 0 } }
         fn generic<G: Gauge>(gauge: &G) -> u8 { gauge.level() }
         fn spins() { loop {} }
         #[ensures(*result == 3)] #[ensures(result === a || result === b)]
         fn either<'a>(a: &'a mut u8, b: &'a mut u8) -> &'a mut u8 { *a = 3; a }
         fn chooses(mut x: u8, mut y: u8) { either(&mut x, &mut y); }
         #[pure] fn half(n: u8) -> u8 { n / 2 }
         fn clears_nested(r: &mut &mut u8) { **r = 0 }
         fn redirects<'a>(r: &mut &'a mut u8, other: &'a mut u8) { *r = other }
         fn ghost_overflows(n: u8) { ghost! { let _m = n + 1; } }
         fn overflows(n: u8) { let _m = n + 1; }",
    )
});

fn by_contract(name: &str, decreasing: bool) -> Result<(String, Vec<Dependency>), Rejection> {
    let mut bench = Bench::of(&PROGRAM, name);
    let formula = bench.run_to_call_or_loop();
    let goals = bench.apply(Step::Contract { formula, decreasing })?;
    Ok((goals, bench.proof.dependencies()))
}

fn uses(name: &str, decreasing: bool, must_terminate: bool) -> Dependency {
    Dependency::Contract { function: function(&PROGRAM, name), decreasing, must_terminate }
}

#[test]
fn a_contract_is_recorded_and_its_precondition_is_a_goal() {
    let (goals, dependencies) = by_contract("calls", false).unwrap();
    let (before, after) = goals.split_once(" ; ").unwrap();
    assert_eq!(before, "in_type::<u8>(y) ==> y > 0");
    assert!(after.contains("in_type::<u8>(before_result), before_result < y"), "{after}");
    assert_eq!(dependencies, [uses("before", false, false)]);
    assert_eq!(by_contract("haunted", false).unwrap().1, [uses("before", false, true)]);
    assert_refused(by_contract("spins", false), "expected a call");
}

#[test]
fn a_call_counts_as_decreasing_only_with_a_goal_that_says_so() {
    let (goals, dependencies) = by_contract("down", true).unwrap();
    assert!(goals.starts_with("in_type::<u8>(n) ==> 0 <= n && n < n ;"), "{goals}");
    assert_eq!(dependencies, [uses("down", true, false)]);
    assert_eq!(by_contract("down", false).unwrap().1, [uses("down", false, false)]);
    assert!(by_contract("leaves", true).unwrap().0.contains("==> n > 0 && false ;"));
    assert_refused(by_contract("calls", true), "no variant");
}

#[test]
fn a_lemma_returns_and_changes_nothing() {
    let lemma = |name: &str, args: &[Term]| {
        let (mut bench, function) = (Bench::of(&PROGRAM, "spins"), function(&PROGRAM, name));
        bench.by("hideRight 0")?;
        let goals =
            bench.apply(Step::Lemma { function, args: args.to_vec(), decreasing: false })?;
        Ok((goals, bench.proof.dependencies()))
    };
    let (goals, dependencies) = lemma("before", &[Term::int(300)]).unwrap();
    assert_eq!(
        goals,
        "==> in_type::<u8>(300) ; in_type::<u8>(before_result), before_result < 300 ==>"
    );
    assert_eq!(dependencies, [uses("before", false, true)]);
    assert_refused(lemma("before", &[]), "wrong number");
    assert_refused(lemma("before", &[Term::bool(true)]), "wrong sort");
    assert_refused(lemma("clears", &[Term::int(0)]), "cannot have a `&mut`");
    assert_refused(lemma("fails", &[]), "cannot panic");
    assert_refused(lemma("depth", &[Term::int(0)]), "no lemma");
}

#[test]
fn the_default_body_of_an_unknown_impl_is_not_inlined() {
    let inline = |name: &str| {
        let mut bench = Bench::of(&PROGRAM, name);
        let formula = bench.run_to_call_or_loop();
        bench.by(&format!("inlineCall {}.1", formula.0))
    };
    assert!(inline("calls").is_ok());
    assert_refused(inline("generic"), "not known");
}

#[test]
fn only_a_recursive_definition_has_a_guard_and_an_obligation() {
    let unfold = |call: &str| {
        let mut bench = Bench::of(&PROGRAM, "calls");
        bench.by("hideRight 1").unwrap();
        bench.by(&format!("cut with phi = {call} > 0")).unwrap();
        (bench.by("definition 2.0").unwrap(), bench.proof.dependencies())
    };
    let (depth, twice) = (function(&PROGRAM, "depth"), function(&PROGRAM, "twice"));
    assert_eq!(
        unfold("twice(y)"),
        ("in_type::<u8>(y), twice(y) > 0, twice(y) == y * 2 ==>".into(), vec![])
    );
    let (goal, dependencies) = unfold("depth(y)");
    assert!(goal.contains("in_type::<u8>(y) -> depth(y) =="), "{goal}");
    assert_eq!(dependencies, [Dependency::Definition(depth)]);

    let all_of = |function| Obligation::all_of(function, Options::default()).unwrap();
    assert_eq!(all_of(twice).len(), 1);
    assert_eq!(all_of(depth)[0].subject(), Subject::Definition(depth));
    assert_eq!(
        one_line(all_of(depth)[0].sequent()),
        "in_type::<u8>(n) ==> n != 0 -> in_type::<u8>(n - 1) -> 0 <= n && n - 1 < n"
    );
}

#[test]
fn an_obligation_has_the_claims_that_callers_assume_unasked() {
    let postcondition = |name| one_line(Bench::of(&PROGRAM, name).running().post.printed());
    assert_eq!(postcondition("half"), "result == half(n)");
    assert_eq!(postcondition("before"), "result < x");
    assert!(postcondition("clears_nested").contains("=="), "{}", postcondition("clears_nested"));
    assert_eq!(postcondition("redirects"), "true");
}

#[test]
fn ghost_code_may_not_panic_even_where_the_program_may() {
    let on_overflow = |name| {
        let own = Bench::of(&PROGRAM, name).sequent().iter().last().unwrap().1.formula;
        let may_panic = Op::Modal(Modality { terminates: false, panics: Panics::Allowed });
        let claim = own.replace(&mut |part| {
            matches!(part.op(), Op::Modal(_)).then(|| Term::new(may_panic, part.args()))
        });
        let problem = Obligation::problem(Sequent::new(&[], &[claim]), Options::default());
        let mut bench = Bench::about(problem.unwrap());
        while bench.proof.open_goals().count() == 1 && bench.advance() {}
        one_line(&bench.proof.goal(bench.proof.open_goals().next().unwrap()).sequent)
    };
    assert_eq!(on_overflow("overflows"), "==> true, in_u8(n + 1)");
    assert_eq!(on_overflow("ghost_overflows"), "==> false, in_u8(n + 1)");
}

#[test]
fn a_stand_in_for_a_returned_reference_has_its_contents_and_not_its_place() {
    let (goals, _) = by_contract("chooses", false).unwrap();
    assert!(goals.contains("either_result == 3"), "{goals}");
    assert!(!goals.contains("== &mut"), "{goals}");
}
