//! The side conditions of the invariant rule. `tests/cases/calculus` shows what it forgets.

use std::sync::LazyLock;

use rustydl_kernel::{
    Application, Dependency, LoopSpec, Obligation, Options, Rejection, State, Step, written_places,
};
use rustydl_logic::{Op, Rust, Term};
use rustydl_lower::Program;

use crate::bench::{Bench, assert_refused, compile};

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    compile(
        "fn count(mut n: u8, kept: u8) { while n > 0 { let step = 1; n -= step; } }
         fn haunted(n: u8) { ghost! { let mut i = n; while i > 0 { i -= 1; } } }
         fn moves(mut a: bool) { let mut r = &mut a; loop { r = &mut *r; } }
         fn calls() { count(1, 2) }",
    )
});

fn by_invariant(
    bench: &mut Bench,
    invariant: Term,
    variant: Option<&str>,
) -> Result<String, Rejection> {
    let formula = bench.run_to_call_or_loop();
    let variant = variant.map(|text| bench.term(text));
    let spec = LoopSpec { invariant, variant, variant_span: None, keeps_references: true };
    bench.apply(Step::LoopInvariant(formula, spec))
}

/// The same claim, but about a program of unknown origin.
fn as_problem(bench: &Bench) -> Bench {
    Bench::about(Obligation::problem(bench.sequent().clone(), Options::default()).unwrap())
}

#[test]
fn a_loop_without_a_variant_costs_the_claim_of_termination() {
    let mut bench = Bench::of(&PROGRAM, "count");
    by_invariant(&mut bench, Term::bool(true), None).unwrap();
    assert_eq!(bench.proof.dependencies(), [Dependency::MissingVariant]);
    for goal in Vec::from_iter(bench.proof.open_goals()) {
        bench.proof.apply(goal, Step::Oracle("test".into(), Vec::new())).unwrap();
    }
    assert!(!bench.proof.theorem().unwrap().terminates());

    let mut bench = Bench::of(&PROGRAM, "count");
    by_invariant(&mut bench, Term::bool(true), Some("n")).unwrap();
    assert_eq!(bench.proof.dependencies(), []);
}

#[test]
fn any_other_loop_needs_its_variant() {
    let truth = Term::bool(true);
    let own = Bench::of(&PROGRAM, "count");
    assert_refused(by_invariant(&mut as_problem(&own), truth, None), "needs a variant");
    assert!(by_invariant(&mut as_problem(&own), truth, Some("n")).is_ok());
    assert_refused(
        by_invariant(&mut Bench::of(&PROGRAM, "haunted"), truth, None),
        "needs a variant",
    );

    // A cut could otherwise make the termination of a loop into an assumption.
    let mut bench = Bench::of(&PROGRAM, "count");
    let given = vec![("phi".into(), bench.sequent().iter().last().unwrap().1.formula)];
    bench.apply(Step::Taclet(Application { given, ..Application::new("cut", None) })).unwrap();
    assert_refused(by_invariant(&mut bench, truth, None), "needs a variant");
}

#[test]
fn the_range_of_a_foreign_programs_variable_is_proved() {
    let restores_range = |mut bench: Bench| {
        by_invariant(&mut bench, Term::bool(true), Some("n")).unwrap();
        bench.running().focus.around[0].printed().contains("in_type::<u8>(")
    };
    assert!(restores_range(as_problem(&Bench::of(&PROGRAM, "count"))));
    assert!(!restores_range(Bench::of(&PROGRAM, "count")));
}

#[test]
fn an_invariant_that_mentions_a_local_of_the_body_knows_nothing_of_it() {
    let mut bench = Bench::of(&PROGRAM, "count");
    let (step, kept) = (bench.term("step"), bench.term("kept"));
    let before = bench.running().state;
    by_invariant(&mut bench, step.equals(kept), None).unwrap();
    let value = |state: State, of: Term| state.get(of.as_var().unwrap());
    assert!(value(bench.running().state, step).is_rigid());
    assert_eq!(value(bench.running().state, kept), value(before, kept));
}

#[test]
fn the_rule_needs_a_loop_and_a_formula() {
    let refused = |name, invariant, reason| {
        assert_refused(by_invariant(&mut Bench::of(&PROGRAM, name), invariant, None), reason);
    };
    refused("calls", Term::bool(true), "no loop");
    refused("count", Term::int(1), "expected a formula");
    refused("count", Term::new(Op::Old, &[Term::bool(true)]), "`old` has no meaning");
}

#[test]
fn a_term_in_a_body_can_hand_out_the_references_that_it_mentions() {
    let bench = Bench::new("==>");
    let state = State::split(bench.term("{r := &mut x} p")).0;
    let written = |text: &str| {
        let term = bench.term(text);
        let places = written_places(term.as_program(term.ty()), state).unwrap();
        places.iter().map(|(reference, _)| reference.printed()).collect::<Vec<_>>()
    };
    assert!(written("if b { r } else { &mut y }").contains(&"&mut x".to_owned()));
    assert!(written("y").is_empty());
}

#[test]
fn a_body_that_is_under_way_has_no_footprint() {
    let x = Bench::new("==>").term("x");
    let assignment = Term::assign(x, Term::int(1).as_program(x.ty()));
    assert_eq!(written_places(assignment, State::default()).unwrap().len(), 1);
    let frame = Term::rust(Rust::Frame, &[x, assignment]);
    assert_refused(written_places(frame, State::default()), "already being executed");
}

#[test]
fn beside_a_moved_reference_an_invariant_has_no_update() {
    let with = |invariant: &str| {
        let mut bench = Bench::of(&PROGRAM, "moves");
        let (formula, invariant) = (bench.run_to_call_or_loop(), bench.term(invariant));
        let spec =
            LoopSpec { invariant, variant: None, variant_span: None, keeps_references: false };
        bench.apply(Step::LoopInvariant(formula, spec))
    };
    assert!(with("*r").is_ok());
    assert_refused(with("{a := true} *r"), "compares references");
}
